import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Two test processes share the cores, and small matrices gain nothing from more threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def data_folder():
    """The public measurements, which are not part of the repository."""
    if not os.environ.get("CHEBBALL_DATA"):
        pytest.skip("CHEBBALL_DATA is not set")
    return Path(os.environ["CHEBBALL_DATA"])
