"""People's files to life data: `tables` finds the table in a file, and `lives` or `logs` reads it."""
