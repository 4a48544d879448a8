"""Age exploration: the next change to an interval, for a plant whose records stop at today's.

The age at which they end is the reach. `belief` gives the posterior of the life curve past it, `limit` says
how far past it one step may go, and `decision` chooses the step.
docs/developers/next-step.md states the method.
"""

from pmxl.core.next_step.decision import Action, Exploration, Step, explore

__all__ = ["Action", "Exploration", "Step", "explore"]
