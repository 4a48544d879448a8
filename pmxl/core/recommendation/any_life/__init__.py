"""The posterior if the part may fail in any way: a curve of one of the ordinary kinds, smoothly bent.

bands (the lives, counted) → kinds and bends (the prior) → sampling (weighted curves) → posterior (a table).
"""
