"""The functions that are one equation each."""

from pmxl.books.sharing.native.recipe import (
    INFINITY,
    LOCATION,
    MEAN,
    MEAN_PAST_LOCATION,
    SCALE,
    SHAPE,
    Recipe,
    age_cost_rate,
    cumulative_hazard,
    failed,
    hazard_rate,
    log_reduced,
    mean_up_to,
    minus_log_of_rest,
    recipe,
    resource_cost,
)

T, TP, INDUCED = "{t}", "{tp}", "{p_induced}"
_CERTAIN_FAILURE = 1000  # stands for an infinite −ln R

recipe("WEIBULL3_R")(lambda steps: f"EXP(-{cumulative_hazard(T)})")
recipe("WEIBULL3_HAZARD")(lambda steps: hazard_rate(T))
recipe("WEIBULL3_MTTF")(lambda steps: MEAN)
recipe("PM_MARGINAL_COST")(
    lambda steps: f"IF({{cost_cm}}={{cost_pm}},0,({{cost_cm}}-{{cost_pm}})*{hazard_rate(TP)})"
)


@recipe("WEIBULL3_SD")
def _standard_deviation(steps: Recipe) -> str:
    direct = f"EXP(GAMMALN(1+2/{SHAPE})-2*GAMMALN(1+1/{SHAPE}))-1"
    series = f"(PI()^2/6-2.40411380632/{SHAPE})/{SHAPE}^2"  # ζ(2)·a² − 2ζ(3)·a³, where the above cancels
    return f"{MEAN_PAST_LOCATION}*SQRT(IF({SHAPE}>10000,{series},{direct}))"


@recipe("WEIBULL3_LIFE")
def _quantile(steps: Recipe) -> str:
    hazard = steps.step("H", minus_log_of_rest("{fraction}"))
    return f"{LOCATION}+IF({hazard}=0,0,{SCALE}*EXP(LN({hazard})/{SHAPE}))"


def _hazard_at_interval(steps: Recipe) -> str:
    return steps.step("H(tp)", cumulative_hazard(TP))


@recipe("PM_COST_RATE")
def _cost_rate(steps: Recipe) -> str:
    repairs = f"IF({TP}<={LOCATION},0,EXP({SHAPE}*{log_reduced(TP)}))"
    return steps.by_policy(
        age_cost_rate(TP, _hazard_at_interval(steps)),
        f"IF({TP}>={INFINITY},{{cost_cm}}*{hazard_rate(TP)},({{cost_pm}}+{{cost_cm}}*{repairs})/{TP})",
    )


@recipe("PM_SAVING")
def _saving(steps: Recipe) -> str:
    return f"1-{_cost_rate(steps)}/({{cost_cm}}/{MEAN})"


@recipe("PM_AVAILABILITY")
def _availability(steps: Recipe) -> str:
    return f"1/(1+{age_cost_rate(TP, _hazard_at_interval(steps), '{down_pm}', '{down_cm}')})"


@recipe("PM_RESOURCE_COST")
def _resource_cost(steps: Recipe) -> str:
    return resource_cost(TP, _hazard_at_interval(steps))


@recipe("PM_ET")
def _mean_life(steps: Recipe) -> str:
    hazard = _hazard_at_interval(steps)
    chance = steps.step("chance that a cycle fails", f"{failed(hazard)}+{INDUCED}*EXP(-{hazard})")
    return f"IF({chance}<={TP}/{INFINITY}*({hazard}<1),{INFINITY},{mean_up_to(TP, hazard)}/{chance})"


def _age_and_exposure(steps: Recipe) -> tuple[str, str]:
    """The part's age at time t, and −ln of the reliability. A time within rounding of a renewal is at it."""
    renewals = steps.step("renewals", f"INT({T}/{TP}*(1+1E-15))")
    age = steps.step("age", f"IF({T}-{renewals}*{TP}<={T}*4E-15,0,{T}-{renewals}*{TP})")
    per_cycle = f"{cumulative_hazard(TP)}+IF({INDUCED}=1,{_CERTAIN_FAILURE},{minus_log_of_rest(INDUCED)})"
    return age, steps.step("exposure", f"{renewals}*({per_cycle})+{cumulative_hazard(age)}")


recipe("PM_RT")(lambda steps: f"EXP(-{_age_and_exposure(steps)[1]})")
recipe("PM_FT")(lambda steps: failed(_age_and_exposure(steps)[1]))


@recipe("PM_DENSITY")
def _density(steps: Recipe) -> str:
    age, exposure = _age_and_exposure(steps)
    return f"IF({exposure}>={_CERTAIN_FAILURE},0,{hazard_rate(age)}*EXP(-{exposure}))"
