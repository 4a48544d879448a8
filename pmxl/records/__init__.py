"""People's files to data: `tables` finds the table in a file, and `lives`, `logs` or `readings` reads it.

Each of the three readers gives the columns their `Roles`, by their headers and their cells, and then reads
them. It has four ways of telling the user what it made of the file, from the mildest to the strongest:

- a note says what was read, where there is no doubt;
- an assumption could change the answer, and so becomes a warning;
- a question, from `findings`, stops the reading and offers the options that answer it;
- an error names the row and the column that cannot be used.
"""
