"""Reading logs: the jobs of a maintenance system, to the lives of each component."""
