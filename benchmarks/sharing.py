"""`pmxl share` of the fleet template, against openpyxl loading and saving it. CPU time, the best of three."""

import io
import time

import openpyxl

from benchmarks.timing import print_table
from pmxl import files
from pmxl.books.sharing.copy import share

TEMPLATE = (files.shipped("workbooks") / "fleet-plan.xlsx").read_bytes()


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def load_and_save():
    openpyxl.load_workbook(io.BytesIO(TEMPLATE)).save(io.BytesIO())


if __name__ == "__main__":
    runs = [(seconds(lambda: share(TEMPLATE)), seconds(load_and_save)) for _ in range(3)]
    ours, theirs = map(min, zip(*runs, strict=True))
    row = f"{ours:.1f} s", f"{theirs:.1f} s", f"{ours / theirs:.1f}"
    print_table(("pmxl share", "openpyxl", "ratio"), [row])
