"""People's files to data: `tables` finds the table in a file, and `lives`, `logs` or `readings` reads it."""
