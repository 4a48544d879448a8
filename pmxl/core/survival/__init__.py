"""The share of parts that survive to each age, from the lives alone and with no model."""

from pmxl.core.survival.curve import Survival, survival

__all__ = ["Survival", "survival"]
