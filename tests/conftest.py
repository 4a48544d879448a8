import os

from hypothesis import HealthCheck, settings

# Seeded, so a failure repeats. No deadline, because no test is timed.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# The tests already use every core, and the spare threads of numpy's BLAS would spin against them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
