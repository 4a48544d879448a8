"""Headers and words of other languages and of maintenance systems, and files that only look plain."""

import pytest

from pmxl.errors import InputError
from pmxl.records.logs.costs import read_costs
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.reader import read_table
from tests.records.writers import history_in, listing, lives_in, pairs, said, saved, xlsx

LIVES = [(410, True), (620, False), (750, True)]
DAYS = [(30, True), (50, False), (20, True)]
HEADER = "date;asset;component;type"
JOBS = ["2024-01-01;P-1;seal;PM", "2024-01-31;P-1;seal;CM", "2024-02-10;P-1;seal;PM"]
SEALS = [("seal", "P-1", 30, "F"), ("seal", "P-1", 10, "P")]


def table(header, failed, running):
    return f"{header}\n410;{failed}\n620;{running}\n750;{failed}\n"


def log(header=HEADER, cell=None, *more):
    return "\n".join([header, *(job if cell is None else f"{job};{cell}" for job in JOBS), *more])


@pytest.mark.parametrize(
    "form",
    [
        ("Betriebsstunden;Ausfall", "ja", "nein"),
        ("Stunden;Ausfall (J/N)", "J", "N"),
        ("Standzeit;Zustand", "defekt", "läuft"),
        ("Stunden;Zustand", "Ausfall", "kein Ausfall"),
        ("Heures;Censuré", "non", "oui"),
        ("Heures;Défaillance", "O", "N"),
        ("Heures;Motif", "Non planifié", "Planifié"),
        ("Horas;Falla", "S", "N"),
        ("Horas;Censurado", "N", "S"),
        ("Horas;Estado", "Avería", "Suspendido"),
        ("hours;failed", "T", "F"),
        ("hours;censored", "F", "T"),
        ("hours;Breakdown", "X", ""),
        ("hours;In service", "no", "yes"),
        ("hours;Did it fail? (yes/no)", "yes", "no"),
        ("Repair costs of the pumps\nhours;status", "1", "0"),
    ],
)
def test_statuses(tmp_path, form):
    assert pairs(lives_in(tmp_path, table(*form))) == LIVES


@pytest.mark.parametrize(
    "header",
    ["Failure free", "Removed before failure", "Without failure", "Not yet failed", "Pass/Fail", "Result"],
)
def test_a_header_that_may_turn_one_and_zero_round_stops(tmp_path, header):
    content = table(f"hours;{header}", 0, 1)
    with pytest.raises(InputError, match=r"--failure-word 1.*--suspension-word 1"):
        lives_in(tmp_path, content)
    assert pairs(lives_in(tmp_path, content, failure_word=("0",))) == LIVES


def test_f_beside_w_is_falsch_or_failed(tmp_path):
    with pytest.raises(InputError, match=r'"W" in column B.*"F" in column B'):
        lives_in(tmp_path, table("hours;failed", "W", "F"))


@pytest.mark.parametrize("header", ["Menge", "Stück", "Quantité", "Cantidad", "pcs"])
def test_counts(tmp_path, header):
    assert lives_in(tmp_path, table(f"life;{header}", 3, 5)).lives.failures == 11


@pytest.mark.parametrize("header", ["Eintrittsalter", "Âge d'entrée", "Edad de entrada", "Initial age"])
def test_entry_ages(tmp_path, header):
    assert lives_in(tmp_path, table(f"time;{header}", 30, 50)).lives.entry.tolist() == [30, 50, 30]


@pytest.mark.parametrize(
    "header",
    ["Installed;Removed", "Einbau;Ausbau", "Pose;Dépose", "Instalación;Retiro", "INSTALLDATE;REMOVEDDATE"],
)
@pytest.mark.parametrize("form", ["2024{}", "2024-{0[0]}{0[1]}-{0[2]}{0[3]}-08.00.00.000000"])
def test_pairs_of_dates(tmp_path, header, form):
    days = [("0101", "0131", "F"), ("0111", "0301", "S"), ("0210", "0301", "F")]
    rows = [f"{form.format(start)};{form.format(end)};{status}" for start, end, status in days]
    assert pairs(lives_in(tmp_path, "\n".join([f"{header};status", *rows]))) == DAYS


def test_a_time_of_day_is_not_a_life(tmp_path):
    content = "installed;removed;time\n2024-01-01;2024-01-31;08:30\n2024-01-11;2024-03-01;14:05\n"
    assert lives_in(tmp_path, content).lives.times.tolist() == [30, 50]


@pytest.mark.parametrize("mark", ["", "00.00.0000", "still running"])
def test_a_life_without_a_removal_date_has_not_failed(tmp_path, mark):
    content = table("running hours;removed", "31.01.2024", mark)
    assert pairs(lives_in(tmp_path, content)) == LIVES
    assert lives_in(tmp_path, content, columns={"status": "none"}).lives.failures == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Hour meter reading\n410\n1030\n1780\n", "a meter that ran on"),
        ("truck;odometer\nA;900\nB;410\nA;620\n", "a meter that ran on"),
        ("asset;component;hours;type\nA;seal;3;CM\nA;belt;2;PM\n", "a log of jobs"),
        ("date;time;status\n2024-01-01;08:30;F\n2024-02-01;14:05;F\n", "found no time column"),
        (
            "installed;removed;Actual hours\n2024-01-01;2024-01-31;3\n",
            "--installed A --removed B .*--time C",
        ),
        ("installed;removed\n202301;202405\n202303;202411\n", "seems to be a month"),
        ("from;to\n45000;45400\n45100;45720\n", "--upper B if it is"),
        ("time;start\n410;30\n620;0\n", "--entry B if it is"),
        (
            "installed;removed;noted\n2024-01-01;2024-01-31;2024-01-31\n2024-01-01;2024-03-01;\n",
            "both seem to end",
        ),
        ("pump;hours\nA;410\nB;750\nStill running:;\nC;620\n", "row 4.*head parts that have not failed"),
        (table("life;Stato", "rotto", "buono"), "--status B if it does"),
        ("hours\n410\n+620\n750\n", "row 3.*plus in front"),
        ("1 410\n2 620\n3 750\n", "--delimiter space .several"),
        (table("Seals\nhours;status", "F", "S") + table("Belts\nhours;status", "F", "S"), '"Belts" is not a'),
    ],
)
def test_tables_that_would_give_false_lives_stop(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        lives_in(tmp_path, content)


def test_a_meter_that_starts_with_each_part_is_its_life(tmp_path):
    assert lives_in(tmp_path, "truck;odometer\nA;410\nB;620\n").lives.times.tolist() == [410, 620]
    assert lives_in(tmp_path, "reading\n410\n620\n", columns={"time": "A"}).lives.failures == 2


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("serial;life\nA7;410\nA7;620\nB2;750\n", 'share a number in column A ("serial")'),
        ("pump;life\nA;410\nB;620\nPromedio;515\n", "set aside row 4: a total or a summary"),
        (xlsx({"Failed": [[410], [620], [750]], "Running": [[900]]}), 'Did not read "Running"'),
    ],
    ids=["serial", "mean", "sheet"],
)
def test_remarks(tmp_path, content, remark):
    assert remark in said(lives_in(tmp_path, content))


@pytest.mark.parametrize(
    "header",
    [
        "ACTFINISH;ASSETNUM;ITEMNUM;WORKTYPE",
        "Störungsbeginn;Techn. Platz;Objektteil;Auftragsart",
        "Eckstarttermin;Equipment;Baugruppe;Art",
        "Date d'intervention;Équipement;Pièce;Nature",
        "Fecha;Máquina;Repuesto;Tipo de mantenimiento",
    ],
)
def test_headers_of_a_log(tmp_path, header):
    assert listing(history_in(tmp_path, log(header))) == SEALS


def test_a_log_with_compact_dates_under_time(tmp_path):
    content = log("time;asset;component;type").replace("-0", "0").replace("-31", "31").replace("-10", "10")
    assert listing(history_in(tmp_path, content)) == SEALS


def test_a_hyphen_makes_no_other_name_unless_it_parts_two_numbers(tmp_path):
    assert listing(history_in(tmp_path, log().replace("P-1", "P1", 1))) == SEALS
    assert history_in(tmp_path, log().replace("P-1", "1-11", 1).replace("P-1", "11-1")).log.assets == [
        "1-11",
        "11-1",
    ]


@pytest.mark.parametrize("state", ["CAN", "Cancelled", "storniert"])
def test_a_cancelled_job_replaced_nothing(tmp_path, state):
    history = history_in(tmp_path, log(f"{HEADER};status", "CLOSE", f"2024-01-20;P-1;seal;CM;{state}"))
    assert listing(history) == SEALS
    assert f'set aside row 5: not done, by "{state}"' in said(history)


def test_other_work_is_named_and_can_be_left_out_by_any_column(tmp_path):
    content = log(f"{HEADER};action", "replaced", "2024-01-20;P-1;seal;PM;inspected")
    with pytest.raises(InputError, match="--ignore-word inspected"):
        history_in(tmp_path, content)
    assert listing(history_in(tmp_path, content, ignore_word=("inspected",))) == SEALS


def test_a_short_code_is_ignored_only_as_a_status(tmp_path):
    content = log(f"{HEADER};priority", "C", "2024-01-20;P-1;seal;C;A")
    assert listing(history_in(tmp_path, content, ignore_word=("C",))) == SEALS


def test_planned_work_in_the_file_of_failures_is_no_failure(tmp_path):
    replacements = log("date;asset;component").replace(";PM", "").replace(";CM", "")
    assert listing(history_in(tmp_path, replacements, log())) == SEALS


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        (log(f"{HEADER};Position", "DE", "2024-01-20;P-1;seal;PM;NDE"), '("Position") differs between jobs'),
        (log(f"{HEADER};Qty", "1", "2024-01-20;P-1;seal;PM;1-"), "is 0 or less in row 5"),
        (log(HEADER, None, "2198-01-20;P-1;seal;PM"), "row 5 is still to come"),
    ],
)
def test_doubts_about_a_log(tmp_path, content, remark):
    assert remark in said(history_in(tmp_path, content))
    assert remark not in said(history_in(tmp_path, content.rpartition("\n")[0]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (log(HEADER, None, "2024-03-01;ditto;seal;PM"), "row 5.*Write the name in each row"),
        ("asset;component;hours to failure;type\nA;seal;410;CM\nA;seal;620;PM\n", "is for pmxl study"),
    ],
)
def test_logs_that_would_give_false_lives_stop(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        history_in(tmp_path, content)


def costs_under(folder, header):
    path = saved(folder, f"{header}\nseal;9;2\n")
    return read_costs(read_table(path, FileOptions(role="costs")), None, ["seal"], "days")["seal"]


@pytest.mark.parametrize(
    "header",
    [
        "Bauteil;Kosten Ausfall;Kosten geplant",
        "Composant;Coût correctif;Coût préventif",
        "Componente;Costo correctivo;Costo preventivo",
        "Part;Non-planned cost;Planned cost",
    ],
)
def test_headers_of_costs(tmp_path, header):
    assert costs_under(tmp_path, header) == (2, 9, None, None)


def test_one_cost_in_thousands_stops(tmp_path):
    with pytest.raises(InputError, match="differ in scale"):
        costs_under(tmp_path, "part;CM cost (k$);PM cost ($)")


@pytest.mark.parametrize(
    "content",
    [
        "installed;failed on;removed\n2024-01-01;2024-01-31;2024-02-09\n2024-01-01;;2024-03-01\n",
        "installed;failure date;last seen\n2024-01-01;2024-01-31;\n2024-01-01;;2024-03-01\n",
        "size;first seen;last "
        "seen;FAILDATE\n4000;2024-01-01;2024-01-31;2024-01-31\n2000;2024-01-01;2024-03-01;\n",
        "bytes;first_date;last_date;first_fail\n2e12;45000;45030;45030\n2e12;45000;45060;\n",
        "days;first_fail\n30;2024-01-31\n60;\n",
    ],
)
def test_a_date_of_failure_or_a_blank_is_the_status(tmp_path, content):
    assert pairs(lives_in(tmp_path, content)) == [(30, True), (60, False)]
