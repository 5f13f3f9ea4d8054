import pytest

from tests.solving.programs import ENGINES


@pytest.fixture
def engine(solver, tmp_path, monkeypatch):
    """In this process, with a folder to write its files to."""
    monkeypatch.chdir(tmp_path)
    return ENGINES[solver]
