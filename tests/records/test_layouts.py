"""The same lives, written in any layout, are read as the same lives and give scipy's fit."""

import random
import re
from collections import Counter
from itertools import accumulate, zip_longest
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import CensoredData, weibull_min

from pmxl.core.fitting.estimate import fit
from pmxl.core.today import find_today
from pmxl.errors import InputError
from pmxl.records.lives.layouts import LAYOUTS
from tests.records.writers import bounds, lives_in, xlsx

INF = float("inf")
AGES = ["Hours", "Time (h)", "Cycles", "Kilocycles", "km", "Age", "Running hours", "Days"]


def written(chance, rows):
    """The rows as a file, with their cells parted in one of the usual ways."""
    form = chance.choice([",", ";", "\t", "xlsx", "left", "right", "tabs", "space"])
    if form == "xlsx":
        return xlsx(rows)
    rows = [list(map(str, row)) for row in rows]
    if form == "space" and all(cell and " " not in cell for row in rows for cell in row) and len(rows[0]) > 2:
        return "\n".join(map(" ".join, rows))
    if len(form) == 1:
        return "\n".join(map(form.join, rows))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if form == "tabs":
        return "\n".join(
            "".join(c + "\t" * (w // 8 + 1 - len(c) // 8) for c, w in zip(row, widths, strict=True)).rstrip()
            for row in rows
        )
    pad = str.rjust if form == "right" else str.ljust
    return "\n".join("  ".join(map(pad, row, widths)) for row in rows)


def statuses(chance, lives):
    header, *words = chance.choice(
        [
            ("Status", "Failed", "Survived"),
            ("Result", "Failure", "Unfailed"),
            ("censor code", "F", "C"),
            ("Type", "C", "S"),
            ("Event", "Exact", "Right"),
            ("Outcome", "broken", "still running"),
            ("Test", "Fail", "Runout"),
        ]
    )
    counts = chance.choice(["Count", "number of events", "Qty", "Freq", "No. of units"])
    rows = [[age, words[not failed], n] for (age, failed), n in Counter(lives).items()]
    order = chance.sample(range(3), 3)
    return [[row[n] for n in order] for row in [[chance.choice(AGES), header, counts], *rows]]


def modes(chance, lives):
    header = chance.choice(["Mode", "Failure mode", "Cause", "Failure type", "Mechanism"])
    none = chance.choice(["Suspended", "None", "No failure", "Censored", "End of test", "Not failed"])
    ways = ["Bearing wear", "Seal leak", "Crack"]
    return [[chance.choice(AGES), header], *([age, chance.choice(ways) if f else none] for age, f in lives)]


def side_by_side(chance, lives):
    headers = chance.choice(
        [
            ("failures", "right censored"),
            ("Failure times", "Suspension times"),
            ("Hours to failure", "Still running (h)"),
            ("Failed", "Survivors"),
            ("F", "S"),
        ]
    )
    lists = [[headers[not kind], *(age for age, failed in lives if failed == kind)] for kind in (True, False)]
    return list(map(list, zip_longest(*chance.sample(lists, 2), fillvalue="")))


def side_by_side_with_counts(chance, lives):
    names = chance.choice([("number of failures", "number of right censored"), ("Qty", "Qty"), ("n", "n")])
    columns = []
    for header, name, kind in zip(("failures", "right censored"), names, (True, False), strict=True):
        counted = Counter(age for age, failed in lives if failed == kind)
        columns += [[header, *counted], [name, *counted.values()]]
    return list(map(list, zip_longest(*columns[:: chance.choice([1, -1])], fillvalue="")))


def start_and_end(chance, lives):
    open_end = chance.choice(["*", "inf"])
    rows = [[age, age if failed else open_end, n] for (age, failed), n in Counter(lives).items()]
    return [chance.choice([["Start", "End", "Frequency"], ["Left", "Right", "Count"]]), *rows]


def counts_at_ages(chance, lives):
    counted, ages = Counter(lives), sorted({age for age, _ in lives})
    if chance.random() < 0.5:
        rows = [[age, sum(other >= age for other, _ in lives), counted[age, True]] for age in ages]
        header, rows[-1][1] = (
            ["Time", "At risk", "Failures"],
            counted[ages[-1], True] + counted[ages[-1], False],
        )
        return [[*header, "Censored"], *([*row, counted[row[0], False]] for row in rows)]
    rows = [[age, counted[age, True], counted[age, False]] for age in ages]
    return [[chance.choice(AGES), "Failures", "Suspensions"], *rows]


def history(chance, lives):
    """Each suspension ends one asset's history, after its share of the failures."""
    assets = [[age] for age, failed in lives if not failed]
    for n, age in enumerate(age for age, failed in lives if failed):
        assets[n % len(assets)].insert(0, age)
    header, *words = chance.choice(
        [("Event", "replacement", "end"), ("What", "Repair", "End"), ("Status", "F", "S"), ("Event", 1, 0)]
    )
    rows = [
        [f"U{asset}", age, words[n == len(gaps)]]
        for asset, gaps in enumerate(assets)
        for n, age in enumerate(accumulate(gaps), 1)
    ]
    if chance.random() < 0.5:
        chance.shuffle(rows)
    return [
        [chance.choice(["Engine", "System ID", "Unit", "Loco", "id"]), chance.choice(AGES), header],
        *rows,
    ]


def readings(chance, lives):
    rows = [
        [asset, cycle, int(failed and cycle == age)]
        for asset, (age, failed) in enumerate(lives, 1)
        for cycle in [*range(1, age, 250), age]
    ]
    return [[chance.choice(["unit", "machineID"]), chance.choice(["cycle", "Hours"]), "failed"], *rows]


EXACT = [
    statuses,
    modes,
    side_by_side,
    side_by_side_with_counts,
    start_and_end,
    counts_at_ages,
    history,
    readings,
]


@pytest.mark.parametrize("seed", range(12))
def test_exact_lives_in_every_layout(tmp_path, seed):
    chance = random.Random(seed)
    lives = [(10 * int(chance.weibullvariate(90, 2)) + 20, n % 3 > 0) for n in range(chance.randint(30, 45))]
    ages = [[age for age, failed in lives if failed == kind] for kind in (True, False)]
    shape, _, scale = weibull_min.fit(CensoredData(ages[0], right=ages[1]), 2, floc=0, scale=1000)
    for layout in EXACT:
        content = written(chance, layout(chance, lives))
        found = lives_in(tmp_path, content).lives
        assert bounds(found) == Counter((age, age if failed else INF) for age, failed in lives), content
        assert fit(found, 0.0)[:2] == pytest.approx((shape, scale), rel=1e-4)


def inspected_once(chance, parts):
    """`parts` counts each (age, failed)."""
    ages = sorted({age for age, _ in parts})
    tallies = [(age, parts[age, True], parts[age, False]) for age in ages]
    yield [["Age", "Inspected", "Failed"], *([age, bad + good, bad] for age, bad, good in tallies)]
    yield [["Number found cracked", "Hours", "No. examined"], *([b, age, b + g] for age, b, g in tallies)]
    yield [["Age at inspection", "Cracked", "Not cracked"], *map(list, tallies)]
    for words in (("Left", "Right"), ("left-censored", "right-censored"), ("L", "R"), ("Found failed", "OK")):
        yield [["Years", "Censoring", "Count"], *([age, words[not f], n] for (age, f), n in parts.items())]
    yield [["Age at inspection", "Result"], *([age, "Fail" if f else "Pass"] for age, f in parts.elements())]
    for none in ("*", "", "NA"):
        rows = ([none, age, n] if f else [age, none, n] for (age, f), n in parts.items())
        yield [[*chance.choice([("Start", "End"), ("Lower", "Upper")]), "Frequency"], *rows]
    yield [["Life", "Qty"], *([f"<{age}" if f else f">{age}", n] for (age, f), n in parts.items())]


@pytest.mark.parametrize("seed", range(4))
def test_parts_inspected_once_in_every_layout(tmp_path, seed):
    chance = random.Random(seed)
    ages = [age for n, age in enumerate(range(200, 1800, 300)) for _ in range(10 + 7 * (n % 3))]
    parts = Counter((age, chance.weibullvariate(1000, 2) < age) for age in ages)
    left, right = ([age for age, failed in parts.elements() if failed == kind] for kind in (True, False))
    shape, _, scale = weibull_min.fit(CensoredData(left=left, right=right), 2, floc=0, scale=1000)
    for rows in inspected_once(chance, parts):
        found = lives_in(tmp_path, content := written(chance, rows)).lives
        assert bounds(found) == Counter([(0, age) for age in left] + [(age, INF) for age in right]), content
        assert fit(found, 0.0)[:2] == pytest.approx((shape, scale), rel=1e-4)


def checked_again_and_again(steps, survivors):
    """`steps` holds each (lower, upper, failures)."""
    end, gone = steps[-1][1], [0, *accumulate(n for *_, n in steps)]
    total = gone[-1] + survivors
    at_risk = [total - n for n in gone]
    yield [["Start", "End", "Frequency"], *([a or "*", b, n] for a, b, n in steps), [end, "*", survivors]]
    typed = ([a or b, b, "Interval" if a else "Left", n] for a, b, n in steps)
    yield [["Lower", "Upper", "Event", "Count"], *typed, [end, end, "Right", survivors]]
    yield [["Hours", "Count"], *([f"{a}-{b}", n] for a, b, n in steps), [f"{end}+", survivors]]
    yield [["Hours", "Inspected", "Failed"], *([b, at_risk[i], n] for i, (_, b, n) in enumerate(steps))]
    yield [["Hours", "Failed", "Surviving"], *([b, n, at_risk[i]] for i, (_, b, n) in enumerate(steps, 1))]
    yield [
        ["Hours", "Cumulative failures", "On test"],
        *([s[1], gone[i], total] for i, s in enumerate(steps, 1)),
    ]
    yield [["From", "To", "Failed", "Suspended"], *([a, b, n, survivors * (b == end)] for a, b, n in steps)]
    yield [["Readout (h)", "Failures", "Survivors"], *([b, n, survivors * (b == end)] for _, b, n in steps)]
    states = ([n, a, "F", b] for a, b, n in steps)
    yield [
        ["Number in State", "Last Inspected", "State F or S", "State End Time"],
        *states,
        [survivors, "", "S", end],
    ]
    found = [b for _, b, n in steps for _ in range(n)] + [INF] * survivors
    checks = (
        [f"W{n}", b, "failed" if b == at else "OK"]
        for n, at in enumerate(found)
        for _, b, _ in steps
        if b <= at
    )
    yield [["Serial", "Hours", "Condition"], *checks]


@pytest.mark.parametrize("seed", range(4))
def test_one_batch_checked_again_and_again_in_every_layout(tmp_path, seed):
    chance = random.Random(seed)
    steps = [(age, age + 250, chance.randint(2, 12)) for age in range(0, 1250, 250)]
    between = [(lower, upper) for lower, upper, n in steps for _ in range(n)]
    data = CensoredData(interval=between, right=[1250] * 17)
    shape, _, scale = weibull_min.fit(data, 1.5, floc=0, scale=1000)
    for rows in checked_again_and_again(steps, 17):
        found = lives_in(tmp_path, content := written(chance, rows)).lives
        assert bounds(found) == Counter(between + [(1250, INF)] * 17), content
        assert fit(found, 0.0)[:2] == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        ("hours,inspected,failed\n400,39,1\n1000,53,4", None),
        ("hours,inspected,failed\n400,39,0\n1000,53,0", "inspections"),
        ("age at inspection,result\n400,pass\n400,fail\n1000,fail\n" + "1000,pass\n" * 12, None),
        ("hours,at risk,failed\n500,40,3\n1000,35,5", "life-table"),
        ("from,to,failed,suspended\n0,500,3,2\n500,1000,5,30", None),
        (
            "serial,hours,condition\nA,500,OK\nB,500,OK\nB,1000,failed\n"
            + "".join(f"W{n},500,OK\nW{n},1000,OK\n" for n in range(12)),
            "readings",
        ),
    ],
)
def test_the_ages_of_checks_are_no_schedule_of_replacement(tmp_path, content, layout):
    data = lives_in(tmp_path, content, layout=layout)
    assert not find_today(data.lives, data.planned, data.running).scheduled
    assert data.running.tolist() == (~data.lives.failed).tolist()


@pytest.mark.parametrize(
    ("content", "guess"),
    [
        ("410  620+  750\n980  1300+ 1410", "--layout list"),
        ("35;620+\n17;1300\n52;500\n44;700+", "--time B"),
    ],
)
def test_a_plus_shows_where_the_lives_are(tmp_path, content, guess):
    with pytest.raises(InputError, match=f"could each be the life. Add {guess} "):
        lives_in(tmp_path, content)


FOUR = {(410, 410): 1, (620, INF): 1, (750, 750): 1, (1900, 1900): 1}
TEXTS = {
    "one space": "hours state\n410 failed\n620 still running\n750 failed\n1900 failed",
    "units": "life (h) status\n410 h F\n620 h S\n750 h F\n1900 h F",
    "thousands": "Miles Event\n410 Failure\n620 Censored\n750 Failure\n1,900 Failure",
    "a title": "Pump seals\n\nTime to failure   State\n410  F\n620  S\n750  F\n1900  F",
    "written by R": '"time" "status"\n"1" 410 1\n"2" 620 0\n"3" 750 1\n"4" 1900 1',
    "only suspensions marked": "410\n620 S\n750\n1900",
    "tabs by eye": "km\tMode\t\tEvent\n410\tWear\t\tF\n620\tCensored\tS\n750\tLeak\t\tF\n1900\tWear\t\t\tF",
    "tabs and blanks": "Part\tNote\tLife\tState\na\t\t410\tF\nb\tnew\t620\tS\t\nc\t\t750\tF\nd\t\t1900\tF",
    "comment lines": "# seals, rig 2\n# hours status\n410 1\n620 0\n750 1\n1900 1",
    "one line": "410 620+ 750 1900",
    "one line of commas": "410, 620+, 750, 1900",
    "an age in either column": "Pump,Failed at (h),Suspended at (h)\na,410,\nb,,620\nc,750,\nd,1900,",
    "a side is no status": "Hours,Side,Status\n410,Left,F\n620,Right,S\n750,Left,F\n1900,Right,F",
    "gaps of a history": "Engine,Days between,Event\nA,750,repair\nA,410,repair\nA,1900,repair\nA,620,end",
    "a late meter": "Bus,km,Event\nA,100,installed\nA,510,F\nA,1260,F\nA,3160,F\nA,3780,end",
    "the asset named once": "Engine,Days,Event\nA,410,repair\n,1160,repair\n,3060,repair\n,3680,end",
    "numbered modes": "time,cause\n410,1\n620,0\n750,2\n1900,1",
}


@pytest.mark.parametrize("name", TEXTS)
def test_other_forms(tmp_path, name):
    assert bounds(lives_in(tmp_path, TEXTS[name]).lives) == FOUR


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Running hours censored\n410 0\n620 1\n750 0", "more words than any row has cells"),
        ("failures suspensions\n410 30\n750 900\n  620", "not lined up"),
        ("life,unit\n410,h\n20,days\n750,h", "different units|may tell failures"),
        ("life,unit,status\n410,h,F\n20,days,F\n750,h,S", "different units"),
        ("Hours,Seen\n1,a1\n2,bb\n3,cc\n4,dd\n5,None\n6,None", "may tell failures"),
        (
            "Hours,Mode\n410,Riss\n900,Heil\n900,Heil\n900,Heil",
            "rows 3, 4 and 5.. Add --suspension-word Heil",
        ),
        ("Failure time,Censored at\n410,900\n,620\n700,800", "seems to be of one part"),
        ("failures suspensions\n410 300\n750 900\n620", "--delimiter space"),
        ("*,100,2\n100,200,3\n200,*,5", "--counts C if it is"),
        ("Hours,Event\n410,Interval\n620,Right", "row 2.*--upper"),
        ("Hours,Inspected,Failed\n100,5,1\n200,9,12", "row 3.*more than the parts"),
        ("Hours,Mode,Status\n410,Wear,F\n620,Suspended,F\n700,Leak,S", "row 3.*has not failed, but"),
        ("Hours,Mode\n410,Wear\n620,Removed for upgrade\n700,Leak", "row 3.*--suspension-word"),
        ("Engine,Part,Days,Event\nA,seal,90,repair\nA,belt,120,repair\nA,,200,end", "pmxl fleet"),
        ("Pump,Failure time,Censoring time,Censored\na,410,900,\nb,950,620,", "seems to be of one part"),
    ],
)
def test_what_cannot_be_read_stops(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        lives_in(tmp_path, content)


def labels(found):
    return [found.names[code] if code >= 0 else None for code in found.codes]


def test_modes_groups_and_assets_stay_beside_their_lives(tmp_path):
    rows = [
        "410,wear,2,Acme,P1",
        "0,None,3,Bolt,P2",
        "620,None,7,acme,P3",
        "9,leak,0,Bolt,P4",
        "750,Leak,1,Bolt,P5",
    ]
    content = "\n".join(["life,failure mode,count,supplier,pump", *rows])
    data = lives_in(tmp_path, content)
    assert (data.lives.times.tolist(), data.rows.tolist()) == ([410, 620, 750], [2, 4, 6])
    assert labels(data.modes) == ["wear", None, "Leak"]
    assert labels(data.assets) == ["P1", "P3", "P5"]
    assert {name: labels(group) for name, group in data.possible_groups.items()} == {
        "supplier": ["Acme", "Acme", "Bolt"]
    }
    chosen = lives_in(tmp_path, content, columns={"group": "D"})
    assert (labels(chosen.group), chosen.possible_groups) == (["Acme", "Acme", "Bolt"], {})


def test_a_mode_that_running_parts_share_is_a_group(tmp_path):
    rows = [f"{100 + 37 * n},{'FS'[n % 3 == 0]},{['auto', 'hand'][n % 2]}" for n in range(8)]
    data = lives_in(tmp_path, "\n".join(["life,status,mode", *rows]))
    assert data.modes is None and list(data.possible_groups) == ["mode"]


def test_the_order_of_installation(tmp_path):
    data = lives_in(tmp_path, "Engine,Days,Event\nB,70,end\nA,90,repair\nA,200,end")
    assert (labels(data.assets), data.fitted.tolist()) == (["A", "A", "B"], [0, 90, 0])
    for content in (
        "installed,removed\n2024-01-11,2024-03-01\n2024-01-01,2024-01-31",
        "life,fitted\n5,2024-01-11\n9,2024-01-01",
    ):
        assert np.diff(lives_in(tmp_path, content).fitted).tolist() == [-10 * 86_400]
    assert lives_in(tmp_path, "life\n5\n9").fitted is None


def test_lives_without_a_failure_can_be_read(tmp_path):
    lives = lives_in(tmp_path, "cycles,status,count\n5000,suspended,62").lives
    assert (lives.failures, lives.suspensions) == (0, 62)


def test_each_example_in_the_manual_is_read_as_its_layout(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "input-files.md").read_text(encoding="utf-8")
    examples = dict(re.findall(r"(?s)\n\*\*[^\n]*?`([a-z-]+)`.*?```\n(.*?)```", page))
    assert lives_in(tmp_path, examples.pop("totals"))[:3] == (2, 44_500, 3)
    assert examples.keys() == LAYOUTS.keys()
    for name, content in examples.items():
        short = {"layout": name} if name in ("readings", "list") else {}  # two rows cannot show these
        assert lives_in(tmp_path, content, **short).layout == name
