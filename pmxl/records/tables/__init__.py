"""Finding the table: `formats` gives cells, `reader` the rows of data, `values` what a column holds."""
