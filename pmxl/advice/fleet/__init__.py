"""A fleet's history to its plan: an interval for each component, the parts that are due, and spares."""
