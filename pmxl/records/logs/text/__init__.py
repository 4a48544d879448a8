"""Descriptions to jobs: a `language` gives words, `orders` their sense, `parts` the names, then `jobs`."""
