"""The data that several workbooks open with."""

import csv

from pmxl import files


def forty_four_objects() -> tuple[list[float], list[float]]:
    """Table 1 of the main paper: each object's life in hours, and its signal at failure."""
    with (files.shipped("workbooks") / "examples" / "44-objects.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [float(row["life_h"]) for row in rows], [float(row["signal_at_failure"]) for row in rows]
