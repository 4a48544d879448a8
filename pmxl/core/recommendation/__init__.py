"""The interval that is cheapest on average over all the life curves that the data allow.

`models` gives a posterior, from `any_life` or `weibull`. From either come the `decision`, the `life_curve`
and the `mean_life`. `pattern` says how the part fails, and `pooling` lets components learn
from each other.
"""
