"""The named life distributions, a file each."""

from pmxl.core.distributions.family import Distribution
from pmxl.core.distributions.gamma import Gamma
from pmxl.core.distributions.loglogistic import Loglogistic
from pmxl.core.distributions.lognormal import Lognormal
from pmxl.core.distributions.weibull import Weibull

DISTRIBUTIONS: dict[str, type[Distribution]] = {
    "weibull": Weibull,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "loglogistic": Loglogistic,
}
