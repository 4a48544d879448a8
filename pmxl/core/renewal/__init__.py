"""The renewal function m(t): the expected failures by t when each failed part is replaced by a new one.

`weibull` adds up the tables of `sums`, and any other life is counted on a `lattice`.
"""

import numpy as np

from pmxl.core.arrays import FloatArray, floats, limit_searches, quietly, require
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.renewal import weibull
from pmxl.core.renewal.lattice import count_renewals

UNCOUNTABLE = "Repeated failures this regular, this scattered or this many cannot be counted to 1e-6."


@quietly
def renewals(t: FloatArray, life: Life) -> FloatArray:
    """m(t) to 1e-6 relative. An element for which that is not certain is refused."""
    if isinstance(life, Weibull):
        return weibull.renewals(t, life)
    limit_searches(t.size, "times at which renewals must be counted")
    expected = floats([count_renewals(time, life[[at]])[0] for at, time in enumerate(t.tolist())])
    require(~np.isnan(expected), lambda _: UNCOUNTABLE)
    return expected
