"""Reads and edits the XML of an xlsx package in place, so that what pmxl does not touch survives."""
