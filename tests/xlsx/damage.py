"""Hypothesis strategies that damage formulas and workbooks."""

import re

from hypothesis import strategies as st

from tests.xlsx.packages import parts, zipped

FORMULAS = (
    'IFERROR(PM_OPT_TP($A$1,A2*2,2.5,cost,,"age"),"")',
    'SUM(PM_RT({1,2;3,4},A1,A2,Main!A3))&PM_WHY("PM_ET",A1,2,A:A)',
    "INDEX([1]!WEIBULL3_FIT(A1:A3,,,0),1,2)+_xlfn.LET(_xlpm.x,A1,PM_ET(_xlpm.x,2,ROW()))",
    'PM_COST_RATE(OFFSET(A1,1,0),1,9,2,INDIRECT("A3"),0,"block")+COUNTIF(A1:A3,">1")',
    'TEXT(PM_TP_WINDOW(1,A2,VLOOKUP(A1,A1:A3,1),MAX(A1:A3)),"0.0E+0;#,##0")',
)
_PIECES = (
    *"(),:!\"'{};%^&-+=<[]$# 0",
    "",
    "A1",
    "A:A",
    "1E+300",
    "PM_ET(",
    "#REF!",
    "cost",
    "TRUE",
    "1:1",
    "B1",
)
_VALUES = (
    "",
    "0",
    "-1",
    "x",
    "1.5",
    "99999999999999999999",
    "A1:XFD1048576",
    "B2:A1",
    "../..",
    "nan",
    "shared",
    "s",
)


@st.composite
def damaged_formulas(draw):
    tokens = re.findall(r"\w+|.", draw(st.sampled_from(FORMULAS)))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(tokens)))
        tokens[at : at + draw(st.integers(0, 2))] = [draw(st.sampled_from(_PIECES))]
    return "".join(tokens)


@st.composite
def damaged_workbooks(draw, content):
    """Broken zips and missing parts, but mostly well-formed XML that says something impossible."""
    members = parts(content)
    kind = draw(st.sampled_from(["bytes", "part", "element", "element", "value", "value", "value"]))
    if kind == "bytes":
        at = draw(st.integers(0, len(content)))
        return (
            content[:at] + draw(st.binary(max_size=4)) + content[at + draw(st.sampled_from([1, 4, 10**6])) :]
        )
    name = draw(st.sampled_from([name for name in members if "theme" not in name and "docProps" not in name]))
    if kind == "part":
        del members[name]
        return zipped(members)
    text = members[name].decode()
    pattern = r"<[^<>]+/>|<(\w+)\b[^<>]*>.*?</\1>" if kind == "element" else r'(?<==")[^"]*|(?<=>)[^<>\n]+'
    start, end = draw(
        st.sampled_from([match.span() for match in re.finditer(pattern, text[60:])] or [(0, 0)])
    )
    new = "" if kind == "element" else draw(st.sampled_from(_VALUES))
    return zipped({**members, name: text[: 60 + start] + new + text[60 + end :]})
