import gc
import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.helpers")

from esm_xl.solving.gap import closing  # noqa: E402
from esm_xl.solving.solver import Solver  # noqa: E402
from esm_xl.workflows.planner import Planner  # noqa: E402
from esm_xl.workflows.progress import Progress  # noqa: E402
from tests.helpers import checked  # noqa: E402

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The collector would search all libraries and cases again and again, which took a fifteenth of the time."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def commands_start_without_hypothesis(tmp_path_factory):
    """As they do for users. Pandera loads it wherever it is installed, which would slow each tested command."""
    folder = tmp_path_factory.mktemp("hidden")
    (folder / "hypothesis.py").write_text("raise ImportError")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        yield


@pytest.fixture(scope="session")
def solvers():
    with Solver("cbc") as cbc, Solver("highs") as highs:
        yield {"cbc": cbc, "highs": highs}


@pytest.fixture(scope="session")
def plan(solvers):
    """As esm_xl.solve, but with solver processes that stay for the whole session."""

    def solve(source, solver="cbc", gap=None):
        found = checked(source)
        assert found.usable, found.problems
        solvers[solver].revive()
        return Planner(solvers[solver], Progress(), gap).plan(found)

    return solve


@pytest.fixture
def small_models_are_merged(monkeypatch):
    """For the tests of --gap, whose models would otherwise be solved exactly."""
    for name in ("_MERGED_FROM_HOURS", "_MERGED_FROM_ROWS", "_MERGED_FROM_GAP", "_THOROUGH_FROM_ROWS"):
        monkeypatch.setattr(closing, name, 0)
    monkeypatch.setattr(closing, "_FEWEST_HOURS_PER_STEP", 2)


@pytest.fixture(params=["cbc", "highs"])
def solver(request):
    return request.param
