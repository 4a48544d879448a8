"""The steps that calculate one function, and the pieces of formula that they are made of.

In a formula, `{shape}` stands for the cell that holds that argument, and `{3}` for the fourth step. Every
step must give a number, also in a branch that is not used. One that does not turns the result into an error.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

INFINITY = "1E+300"  # how "run to failure" travels between steps
AGE, MINIMAL_REPAIR = 1, 2
POLICIES = {"age": AGE, "minimal repair": MINIMAL_REPAIR}
# Recipes know only the default of these, so a call that may ask for more is frozen.
DEFAULT_ONLY = ("distribution", "discount")

LN_CERTAIN_FAILURE = 7  # of H. At e⁷, about 1,100, R is 0 in floating point

ELEMENT = "{element}"  # in a call over a column, the number of the row, from 1

SHAPE, SCALE, LOCATION = "{shape}", "{scale}", "{location}"
MEAN_PAST_LOCATION = f"{SCALE}*EXP(GAMMALN(1+1/{SHAPE}))"
MEAN = f"({LOCATION}+{MEAN_PAST_LOCATION})"


@dataclass
class Recipe:
    """The steps of one function, each a label and a formula."""

    policy: int | None  # None if a cell holds it
    steps: list[tuple[str, str]] = field(default_factory=list)

    def step(self, label: str, formula: str) -> str:
        """Add a step, and return what stands for its cell in later formulas."""
        self.steps.append((label, formula))
        return f"{{{len(self.steps) - 1}}}"

    def by_policy(self, age: str, minimal_repair: str) -> str:
        """The formula for the call's policy, or a choice between both if a cell holds the policy."""
        if self.policy is None:
            return f"IF({{policy}}={AGE},{age},{minimal_repair})"
        return f"({age if self.policy == AGE else minimal_repair})"


Written = tuple[list[tuple[str, str]], tuple[str, ...]]  # a recipe's steps, and the formulas of its results
# Each adds its steps, and returns the formulas of its results.
Writer = Callable[[Recipe], str | tuple[str, ...]]
RECIPES: dict[str, Writer] = {}


def recipe(name: str) -> Callable[[Writer], Writer]:
    """Declare the writer of this function's steps."""
    return lambda writer: RECIPES.setdefault(name, writer)


def log_reduced(t: str) -> str:
    """ln((t − location) / scale)"""
    # Powers go through logarithms, because LibreOffice makes an error of a power that underflows.
    return f"(LN({t}-{LOCATION})-LN({SCALE}))"


def cumulative_hazard(t: str) -> str:
    """H, which stops rising where R is already 0."""
    return f"IF({t}<={LOCATION},0,EXP(MIN({LN_CERTAIN_FAILURE},{SHAPE}*{log_reduced(t)})))"


def failed(hazard: str) -> str:
    """F = 1 − exp(−H), by its series where that cancels. So does LibreOffice's WEIBULL.DIST."""
    return f"IF({hazard}<0.0001,{hazard}*(1-{hazard}/2*(1-{hazard}/3)),1-EXP(-{hazard}))"


def minus_log_of_rest(fraction: str) -> str:
    """−ln(1 − fraction), by its series where the difference would lose digits."""
    return f"IF({fraction}<0.00001,{fraction}*(1+{fraction}/2),-LN(1-{fraction}))"


def gamma_share(hazard: str, order: str = f"1/{SHAPE}") -> str:
    """The regularised lower incomplete gamma function of H."""
    return f"_xlfn.GAMMA.DIST({hazard},{order},1,TRUE)"


def mean_up_to(t: str, hazard: str) -> str:
    """M(t), the integral of R up to t. Where H is too small to change R, it is t."""
    return f"IF({hazard}<1E-17,{t},{LOCATION}+{MEAN_PAST_LOCATION}*{gamma_share(hazard)})"


def hazard_rate(t: str) -> str:
    """h, and an error where it is infinite."""
    at_location = f"IF({SHAPE}>1,0,IF({SHAPE}=1,1/{SCALE},NA()))"
    in_the_end = f"IF({SHAPE}<1,0,IF({SHAPE}=1,1/{SCALE},NA()))"
    between = f"{SHAPE}/{SCALE}*EXP(({SHAPE}-1)*{log_reduced(t)})"
    return f"IF({t}<{LOCATION},0,IF({t}={LOCATION},{at_location},IF({t}>={INFINITY},{in_the_end},{between})))"


def log_age_at_hazard_rate(rate: str) -> str:
    """ln((t − location) / scale) where h(t) = rate, for shape ≠ 1."""
    return f"LN({rate}*{SCALE}/{SHAPE})/({SHAPE}-1)"


def age_cost_rate(t: str, hazard: str, planned: str = "{cost_pm}", failure: str = "{cost_cm}") -> str:
    return f"({planned}*EXP(-{hazard})+{failure}*{failed(hazard)})/{mean_up_to(t, hazard)}"


def resource_cost(t: str, hazard: str) -> str:
    return f"{{cost_part}}*(1-{mean_up_to(t, hazard)}/{MEAN})+{{cost_downtime}}*{failed(hazard)}"
