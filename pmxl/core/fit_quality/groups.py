"""Whether groups of parts last equally long, also where failures are known only to an interval."""

import numpy as np
from scipy.special import chdtrc

from pmxl.core.arrays import IntArray
from pmxl.core.fit_quality.log_rank import compare
from pmxl.core.fitting.distributions import log_likelihood
from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.core.uncertainty import Significance
from pmxl.errors import InputError


def groups_differ(lives: Lives, groups: IntArray) -> Significance:
    """By the log-rank test, which needs exact ages, or else by Weibull fits."""
    return same_weibull(lives, groups) if lives.in_interval.any() else compare(lives, groups)


def same_weibull(lives: Lives, groups: IntArray) -> Significance:
    """The likelihood ratio, among the groups that have a fit. It is χ², with two degrees of freedom for each
    group but one.
    """
    own = {}
    for group in np.unique(groups[lives.failed]).tolist():
        try:
            own[group] = _highest_log_likelihood(lives[groups == group])
        except InputError:
            continue
    if len(own) < 2:
        raise InputError("Fewer than two groups have lives that can be fitted.")
    statistic = max(2 * (sum(own.values()) - _highest_log_likelihood(lives[np.isin(groups, list(own))])), 0.0)
    return Significance(statistic, float(chdtrc(2 * len(own) - 2, statistic)))


def _highest_log_likelihood(lives: Lives) -> float:
    return float(log_likelihood(lives, fit(lives, 0.0).weibull).item())
