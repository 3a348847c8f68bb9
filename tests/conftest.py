import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# One thread each keeps the tests' many small processes from crowding one another out.
os.environ.setdefault("OMP_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def paper():
    """The example paper: three pages, with footnotes and a bibliography."""
    return Path(__file__).parent.parent / "examples" / "paper.pdf"
