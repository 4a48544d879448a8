"""Each policy at its best interval.

A shared copy freezes block replacement, so its calls depend on nothing but their own arguments.
"""

from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import LIFE, RUN_TO_FAILURE, first_of, or_blank, when
from pmxl.core.next_step.decision import WORTH_CHANGING

AGE = f"used_cost_pm,cost_cm,{LIFE}"
BLOCK = f'used_cost_block,cost_cm,{LIFE},"block"'
REPAIR = f'used_cost_overhaul,used_cost_repair,{LIFE},"minimal repair"'
AVAILABILITY = '0.00" "%'  # its number format
_POLICIES = ("failure", "age", "block", "repair")  # simplest first, which settles a tie


def fill(sheet: Workings) -> None:
    _state(sheet)
    _costs(sheet)
    _run_to_failure(sheet)
    _by_age(sheet, "age", "Age replacement", f"PM_OPT_TP({AGE})")
    _block(sheet)
    _repair(sheet)
    _by_age(sheet, "uptime", "Age with the highest availability", f"PM_OPT_TP(used_down_pm,down_cm,{LIFE})")
    resource = f"PM_RESOURCE_OPT_TP(used_cost_part,used_cost_downtime,{LIFE})"
    _by_age(sheet, "resource", "Age by the unused-resource model", resource)
    _by_age(sheet, "_today", "Today", f"IF(ISNUMBER(current_tp),current_tp,{RUN_TO_FAILURE})")
    _choice(sheet)
    _against_today(sheet)
    sheet.units()


def _state(sheet: Workings) -> None:
    sheet.heading("Can the policies be compared?")
    sheet.time("mean_life", "Mean life", or_blank(f"WEIBULL3_MTTF({LIFE})"))
    sheet.readiness({"COUNT(mean_life,age_cost_rate)<2": "These values are beyond what can be calculated."})


def _costs(sheet: Workings) -> None:
    sheet.heading("Costs and downtime, as used")
    induced = "With its share of induced failures."
    block = 'IF(cost_block="",cost_pm,cost_block)+p_induced*cost_cm'
    downtime = 'IF(cost_downtime="",cost_cm-cost_pm,cost_downtime)'
    for name, label, formula, note in (
        ("cost_pm", "Planned replacement", "cost_pm+p_induced*cost_cm", induced),
        ("cost_block", "For each part in a block", block, induced),
        ("cost_repair", "Minimal repair", 'IF(cost_repair="",cost_cm,cost_repair)', ""),
        ("cost_overhaul", "Replacement between repairs", "cost_pm+p_induced*used_cost_repair", induced),
        ("cost_part", "Price of the part", 'IF(cost_part="",cost_pm,cost_part)', ""),
        ("cost_downtime", "One failure's downtime", downtime, ""),
    ):
        sheet.money(f"used_{name}", label, or_blank(formula), note)
    down = when("COUNT(down_pm,down_cm)=2", or_blank("down_pm+p_induced*down_cm"))
    sheet.time("used_down_pm", "Downtime of a planned replacement", down, induced)


def _run_to_failure(sheet: Workings) -> None:
    sheet.heading("Run to failure")
    sheet.result("failure_tp", "Interval", RUN_TO_FAILURE)
    sheet.cost_rate("failure_cost_rate", "Cost rate", when("ready", "cost_cm/mean_life"))
    _events(sheet, "failure", "ISNUMBER(failure_cost_rate)", "period/mean_life", "0")


def _by_age(sheet: Workings, policy: str, heading: str, interval: str) -> None:
    tp = f"{policy}_tp"
    sheet.heading(heading)
    sheet.time(tp, "Interval", or_blank(interval))
    sheet.cost_rate(f"{policy}_cost_rate", "Cost rate", or_blank(f"PM_COST_RATE({tp},{AGE})"))
    # Replaced before its location, a part has "no failures" for a mean time.
    failures = f"IFERROR(period/PM_ET({tp},{LIFE},p_induced),0)"
    planned = f"MAX(0,({policy}_cost_rate*period-cost_cm*{policy}_failures)/cost_pm)"
    _events(sheet, policy, f"ISNUMBER({policy}_cost_rate)", failures, planned)


def _block(sheet: Workings) -> None:
    sheet.heading("Block replacement")
    first = sheet.row
    sheet.time("block_tp", "Interval", or_blank(f"PM_OPT_TP({BLOCK})"))
    sheet.cost_rate("block_cost_rate", "Cost rate", or_blank(f"PM_COST_RATE(block_tp,{BLOCK})"))
    sheet.define("block", (first, 1, first + 1, 1))
    sheet.staleness("block", "These are out of date")
    _by_calendar(sheet, "block", "NOT(block_stale)", "used_cost_block", "cost_cm")


def _repair(sheet: Workings) -> None:
    sheet.heading("Minimal repair")
    sheet.time("repair_tp", "Interval", or_blank(f"PM_OPT_TP({REPAIR})"))
    note = "With a shape under 1 it tends to 0, which no real part does, so it is not compared."
    sheet.cost_rate("repair_cost_rate", "Cost rate", or_blank(f"PM_COST_RATE(repair_tp,{REPAIR})"), note)
    _by_calendar(sheet, "repair", "N(shape)>=1", "used_cost_overhaul", "used_cost_repair")


def _by_calendar(sheet: Workings, policy: str, applies: str, cost_pm: str, cost_cm: str) -> None:
    """What is not spent on planned replacements is spent on failures, which counts them."""
    planned = f"IF(ISNUMBER({policy}_tp),period/{policy}_tp,0)"
    worn_out = f"MAX(0,({policy}_cost_rate*period-{cost_pm}*{policy}_planned)/{cost_cm})"
    failures = f"{worn_out}+p_induced*{policy}_planned"
    _events(sheet, policy, f"ISNUMBER({policy}_cost_rate),{applies}", failures, planned)


def _events(sheet: Workings, policy: str, conditions: str, failures: str, planned: str) -> None:
    known = f"{policy}_known"
    sheet.flag(known, "It can be compared", f"IF(ready,AND({conditions}),FALSE)")
    sheet.result(f"{policy}_failures", "Failures {per_period}", when(known, failures), style.RATE)
    sheet.result(f"{policy}_planned", "Planned replacements {per_period}", when(known, planned), style.RATE)
    down = f"down_pm*{policy}_planned+down_cm*{policy}_failures"
    available = when(f"AND({known},ISNUMBER(used_down_pm))", f"period/(period+{down})")
    sheet.result(f"{policy}_availability", "Availability", available, AVAILABILITY)
    # Rounded, so that a tie is not decided by a last digit.
    saving = when(known, f"ROUND(1-{policy}_cost_rate/failure_cost_rate,7)")
    sheet.share(f"{policy}_saving", "Saving against running to failure", saving)


def _choice(sheet: Workings) -> None:
    sheet.heading("The cheapest policy")
    savings = ",".join(f"{policy}_saving" for policy in _POLICIES)
    sheet.share("saving", "Saving against running to failure", when("ready", f"MAX({savings})"))
    places = ((f"{policy}_saving=saving", str(place)) for place, policy in enumerate(_POLICIES, 1))
    note = "1 run to failure, 2 age, 3 block, 4 minimal repair."
    sheet.count("best_policy", "Policy", when("ready", first_of(*places), "1"), note)

    def of_the_best(figure: str) -> str:
        return when("ready", f"CHOOSE(best_policy,{','.join(f'{policy}_{figure}' for policy in _POLICIES)})")

    sheet.time("best_tp", "Interval", of_the_best("tp"))
    sheet.cost_rate("best_cost_rate", "Cost rate", of_the_best("cost_rate"))
    sheet.result("best_availability", "Availability", of_the_best("availability"), AVAILABILITY)


def _against_today(sheet: Workings) -> None:
    sheet.heading("Against what is done today")
    sheet.flag("_scheduled", "It is replaced on a schedule", "ISNUMBER(current_tp)")
    gain = when("ready", "MAX(0,ROUND(1-best_cost_rate/_today_cost_rate,7))", "0")
    sheet.share("_gain", "Saving of the cheapest policy", gain)
    sheet.setting("_worth_changing", "Today's interval is kept below", WORTH_CHANGING, style.PERCENT)
    sheet.flag("_keeps", "It is kept", "AND(ready,_scheduled,_gain<_worth_changing)")
