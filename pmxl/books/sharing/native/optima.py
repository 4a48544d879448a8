"""The best intervals. Newton's method takes a few cells where bisection would take forty."""

from pmxl.books.sharing.native.recipe import (
    INFINITY,
    LN_CERTAIN_FAILURE,
    LOCATION,
    MEAN,
    SCALE,
    SHAPE,
    Recipe,
    cumulative_hazard,
    failed,
    gamma_share,
    log_age_at_hazard_rate,
    recipe,
    resource_cost,
)
from pmxl.core.costs import LEAST_SAVING

PM, CM = "{cost_pm}", "{cost_cm}"
_LEAD = f"{LOCATION}/{SCALE}"  # the failure-free time, in units of the scale
_RISE = f"(1-1/{SHAPE})"  # the slope of ln h against ln H
_LEAST_SAVING = f"{LEAST_SAVING:.0E}"
_NEWTON_STEPS = 7
_SETTLED = 0.0001  # the share of the interval by which the last of them may move it
_LAST_USEFUL_HAZARD = 25  # past this H, too few parts are left for a saving to count
_LARGEST_EXPONENT = "700"  # EXP overflows at 710


@recipe("PM_OPT_TP")
def best_interval(steps: Recipe) -> str:
    """Solves ln(G / ratio) = 0 for x = ln H, with times in units of the scale.

    Age: G = h·M − F, and ratio = cost_pm / (cost_cm − cost_pm). Minimal repair: G = h·t − H, and
    ratio = cost_pm / cost_cm. Without wear, the only candidate is the location.
    """
    # At the optimum the age policy's cost rate is (cost_cm − cost_pm)·h. At this x that is cost_cm / mean.
    break_even = f"-LN((1-{PM}/{CM})*{SHAPE}*{MEAN}/{SCALE})/{_RISE}"
    age_ceiling = f"IF(AND({SHAPE}>1,{CM}>{PM}),{break_even},{_LARGEST_EXPONENT})"
    ceiling = steps.step("highest ln H", steps.by_policy(age_ceiling, _LARGEST_EXPONENT))
    # A ratio of 0 means: do not search.
    age_ratio = f"IF({ceiling}<LN({_LAST_USEFUL_HAZARD}),{PM}/({CM}-{PM}),0)"
    ratio = steps.step("cost ratio", steps.by_policy(age_ratio, f"IF({SHAPE}>1,{PM}/{CM},0)"))
    by_lead = f"IF({LOCATION}>0,LN({ratio}/({SHAPE}*{_LEAD}))/{_RISE},{ceiling})"
    x = steps.step("ln H, first guess", f"IF({ratio}=0,0,MIN({ceiling},LN({ratio}/({SHAPE}-1)),{by_lead}))")
    for number in range(1, _NEWTON_STEPS + 1):
        last, x = x, steps.step(f"ln H, step {number}", _newton_step(steps, x, ratio, ceiling))

    tp = steps.step("interval", f"{LOCATION}+{SCALE}*EXP({x}/{SHAPE})")
    settled = f"IF({SCALE}*ABS(EXP({x}/{SHAPE})-EXP({last}/{SHAPE}))<={tp}*{_SETTLED},{tp},NA())"
    pays = steps.by_policy(f"{_RISE}*({ceiling}-{x})>{_LEAST_SAVING}", "TRUE")
    location_pays = steps.by_policy(
        f"AND({SHAPE}<=1,{PM}/{CM}*{MEAN}<{LOCATION}*(1-{_LEAST_SAVING}))",
        f"AND({SHAPE}=1,{PM}/{CM}*{SCALE}<{LOCATION}*(1-{_LEAST_SAVING}))",
    )
    return f"IF({ratio}=0,IF({location_pays},{LOCATION},{INFINITY}),IF({pays},{settled},{INFINITY}))"


def _newton_step(steps: Recipe, x: str, ratio: str, ceiling: str) -> str:
    """For both policies dG/dx = (1 − 1 / shape)·(G + lost), where `lost` is F or H."""
    hazard, rate = f"EXP({x})", f"{SHAPE}*EXP({_RISE}*{x})"

    def step(g: str, lost: str) -> str:
        return f"{x}-LN(({g})/{ratio})/{_RISE}/(1+{lost}/({g}))"

    served = f"({_LEAD}+EXP(GAMMALN(1+1/{SHAPE}))*{gamma_share(hazard)})"
    age = step(f"{rate}*{served}-{failed(hazard)}", lost=failed(hazard))
    minimal_repair = step(f"{rate}*{_LEAD}+({SHAPE}-1)*{hazard}", lost=hazard)
    next_x = steps.by_policy(f"MIN({ceiling},{age})", minimal_repair)
    return f"IF({ratio}=0,0,{next_x})"


@recipe("PM_RESOURCE_OPT_TP")
def _best_resource_interval(steps: Recipe) -> str:
    log_age = log_age_at_hazard_rate(f"{{cost_part}}/{{cost_downtime}}/{MEAN}")
    tp = steps.step(
        "candidate", f"{LOCATION}+IF({SHAPE}>1,{SCALE}*EXP(MIN({LN_CERTAIN_FAILURE},{log_age})),0)"
    )
    hazard = steps.step("H", cumulative_hazard(tp))
    saving = f"1-({resource_cost(tp, hazard)})/{{cost_downtime}}"
    return f"IF({hazard}>{_LAST_USEFUL_HAZARD},{INFINITY},IF({saving}>{_LEAST_SAVING},{tp},{INFINITY}))"
