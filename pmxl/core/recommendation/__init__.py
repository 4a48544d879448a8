"""The interval that is cheapest on average over all the life curves that the data allow.

`models` gives a posterior, from `any_life` or `weibull`, and keeps it in the `cache`. From either come the
`decision`, the `life_curve` and the `mean_life`. `pattern` says how the part fails, `pooling` lets components
learn from each other, and `breakdowns` breaks the cost down by group and by mode.
docs/developers/recommendation.md states both models.
"""
