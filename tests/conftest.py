import os
import signal
from pathlib import Path

import pytest
from commands import STAND_IN, Desk
from hypothesis import HealthCheck, settings

# One thread each keeps the tests' many small processes from crowding one another out.
os.environ.setdefault("OMP_NUM_THREADS", "1")

# A shell starts a background job with Ctrl-C ignored, which the commands under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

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


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A scratch folder in which commands run with the stand-in for the model."""
    desk = Desk(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(STAND_IN), prepend=os.pathsep)
    monkeypatch.setenv("STAND_IN_LOG", str(desk.log))
    yield desk
    desk.clear()
