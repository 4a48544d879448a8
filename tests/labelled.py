"""Lives with labels that a spreadsheet could mistake for something else, for each host's tests."""

MODES = ["=1+1", "007", "#N/A", 'a "b" <c>', "Zoë 軸", "_x0041_", "TRUE", 12.0, "last"]
TIMES = [100.0 * (row + 1) for row in range(len(MODES))]
# Each mode has one failure. The last is the longest time, and has no estimate.
FORMULA = f"WEIBULL3_MODES(A1:A{len(MODES)},B1:B{len(MODES)})"


def assert_labels_survive(rows):
    assert [row[:2] for row in rows] == [[mode, 1] for mode in MODES]
    assert all(type(row[2]) is float for row in rows[:-1])
    assert [cell.value for cell in rows[-1][2:]] == ["#NUM!"] * 2
