"""The posterior if one Weibull curve describes the part.

evidence (the lives, condensed) → density (likelihood × prior) → ridge (where its mass lies) → lattice
(weighted curves over the ridge) → posterior (what they cost).
"""
