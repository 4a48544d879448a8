"""The intervals at which a condition stops holding, found by bisection."""

from collections.abc import Callable

from pmxl.books.sharing.native.optima import CM, PM, best_interval
from pmxl.books.sharing.native.recipe import (
    INFINITY,
    LN_CERTAIN_FAILURE,
    LOCATION,
    MEAN,
    MEAN_PAST_LOCATION,
    SCALE,
    SHAPE,
    Recipe,
    age_cost_rate,
    cumulative_hazard,
    failed,
    gamma_share,
    log_age_at_hazard_rate,
    mean_up_to,
    recipe,
)

_HALVINGS = 36  # which narrow a bracket to 10⁻¹¹ of its width
_LEAST_EXPONENT = -600  # well short of where EXP underflows


def _last_true(steps: Recipe, holds: Callable[[str, str], str], low: str, high: str) -> str:
    """The end of the stretch from `low` over which holds(t, H(t)). Each step halves the bracket on ln t."""
    t = steps.step("bracket from", low)
    width = steps.step("bracket width", f"LN({high})-LN({t})")
    for number in range(1, _HALVINGS + 1):
        trial = f"{t}*EXP({width}/2^{number})"
        hazard = steps.step(f"H, trial {number}", cumulative_hazard(trial))
        t = steps.step(f"t, step {number}", f"IF({holds(f'({trial})', hazard)},{trial},{t})")
    return t


@recipe("PM_TP_WINDOW")
def _window(steps: Recipe) -> tuple[str, str]:
    """For shape < 1 a hump can part the dip at the location from the cheap tail, and bounds the search."""

    def rate_at(label: str, t: str) -> str:
        return age_cost_rate(t, steps.step(f"H({label})", cumulative_hazard(t)))

    far = steps.step("no part lives to", f"{LOCATION}+{SCALE}*EXP({LN_CERTAIN_FAILURE}/{SHAPE})")
    best = steps.step("best", f"MIN({far},{best_interval(steps)})")
    ceiling = steps.step("highest cost rate", f"(1+{{tolerance}})*{rate_at('best', best)}")
    log_crossing = log_age_at_hazard_rate(f"{ceiling}/({CM}-{PM})")
    log_peak = f"MAX({_LEAST_EXPONENT},MIN({LN_CERTAIN_FAILURE}/{SHAPE},{log_crossing}))"
    peak = steps.step("peak", f"IF(AND({SHAPE}<1,{CM}>{PM}),{LOCATION}+{SCALE}*EXP({log_peak}),{far})")
    hump = steps.step("hump", f"IF(AND({peak}<{far},{rate_at('peak', peak)}>{ceiling}),1,0)")
    # No cycle costs less than the cheaper replacement, or lasts longer than the interval.
    shortest = f"IF(AND({hump}=1,{best}={far}),{peak},MIN({PM},{CM})/{ceiling})"
    longest = steps.step("longest", f"IF(AND({hump}=1,{best}<{far}),{peak},{far})")
    low = _last_true(steps, lambda t, hazard: f"{age_cost_rate(t, hazard)}>{ceiling}", shortest, best)
    high = _last_true(steps, lambda t, hazard: f"{age_cost_rate(t, hazard)}<={ceiling}", best, longest)
    return low, f"IF({rate_at('longest', longest)}<={ceiling},{INFINITY},{high})"


@recipe("PM_TEST_INTERVAL")
def _test_interval(steps: Recipe) -> str:
    """M / t lies between R(t) and mean / t. Each form of the condition keeps its digits at its own end."""
    needed = "{availability}"

    def available(t: str, hazard: str) -> str:
        until_failure = f"{MEAN_PAST_LOCATION}*{gamma_share(hazard, f'1+1/{SHAPE}')}"
        time_failed = f"MAX(0,{t}-{LOCATION})*{failed(hazard)}-{until_failure}"
        return f"IF({needed}>0.5,{time_failed}<=(1-{needed})*{t},{mean_up_to(t, hazard)}>={needed}*{t})"

    shortest = f"{LOCATION}+IF({needed}=1,0,{SCALE}*EXP(LN(-LN({needed}))/{SHAPE}))"
    longest = _last_true(steps, available, shortest, f"{MEAN}/{needed}")
    return f"IF({needed}=1,{LOCATION},{longest})"
