"""Reading lives: a table in any of the layouts that people use, to life data."""
