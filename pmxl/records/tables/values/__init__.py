"""What the cells of a column mean: numbers, dates, statuses or names."""
