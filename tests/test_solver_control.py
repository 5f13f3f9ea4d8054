"""Real processes: stopped, interrupted, killed, and run side by side."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest
from pulp.apis import coin_api

import esm_xl
from esm_xl.solving.engines.choice import choose_engine
from tests.helpers import COMMAND, run_json, save, tables
from tests.random_models import weather_model
from tests.test_derived_cases import CASES

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and links")


@pytest.fixture(scope="module")
def slow(tmp_path_factory):
    return save(tmp_path_factory.mktemp("slow") / "plan.xlsx", weather_model(1500))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "temp dé ü"
    folder.mkdir()
    for name in ("TMPDIR", "TEMP", "TMP"):
        monkeypatch.setenv(name, str(folder))
    return folder


@contextlib.contextmanager
def caught_solving(source, output, solver):
    """The command, and its solver's processes, the last of which is frozen and so cannot finish by itself."""
    arguments = [*COMMAND, "solve", str(source), "-o", str(output), "--solver", solver, "--json"]
    with psutil.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        try:
            children = []
            while not (children and at_work(children[-1], solver)):
                assert command.poll() is None, command.communicate()
                time.sleep(0.005)
                children = command.children(recursive=True)
            children[-1].suspend()
            yield command, children
        finally:
            for process in [*children, command]:
                with contextlib.suppress(psutil.Error):
                    process.kill()


def at_work(process, solver):
    with contextlib.suppress(psutil.Error, OSError):
        if solver == "cbc":
            return "model.mps" in process.cmdline()
        return Path(process.cwd(), "solver.log").stat().st_size > 0


def gone(processes, seconds):
    def running(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    deadline = time.monotonic() + seconds
    while any(map(running, processes)) and time.monotonic() < deadline:
        time.sleep(0.02)
    return not any(map(running, processes))


def test_the_time_limit(slow, tmp_path, scratch, solver):
    code, printed = run_json("solve", slow, "-o", tmp_path / "out.xlsx", "--solver", solver, "--time-limit", 0.05)
    assert (code, printed["status"], printed["objective"], printed["output"]) == (4, "stopped", None, None)
    assert printed["problems"][0]["code"] == "time-limit"
    assert not list(scratch.iterdir())


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_solver_and_leaves_nothing(slow, tmp_path, scratch, solver, number):
    with caught_solving(slow, tmp_path / "out.xlsx", solver) as (command, children):
        command.send_signal(number)
        assert gone(children, 2)
        printed, errors = command.communicate(timeout=60)
    assert (command.returncode, json.loads(printed)["problems"][0]["code"], errors) == (4, "interrupted", b"")
    assert list(tmp_path.rglob("*")) == [scratch]


@posix_only
def test_the_solver_does_not_outlive_a_killed_command(slow, tmp_path, scratch):
    with caught_solving(slow, tmp_path / "out.xlsx", "cbc") as (command, children):
        command.kill()
        assert gone(children, 30)
    assert not list(scratch.iterdir())


@posix_only
def test_a_killed_solver_leaves_its_log(slow, tmp_path, scratch, solver):
    with caught_solving(slow, tmp_path / "out.xlsx", solver) as (command, children):
        children[-1].kill()
        problem = json.loads(command.communicate(timeout=60)[0])["problems"][0]
    assert (command.returncode, problem["code"]) == (4, "solver-failed")
    assert "killed by signal 9" in problem["message"] and str(tmp_path / "out_solver.log") in problem["message"]
    assert solver == "cbc" or "HiGHS" in (tmp_path / "out_solver.log").read_text()
    assert not list(scratch.iterdir())


@posix_only
def test_a_full_temporary_folder_is_named(slow, tmp_path, scratch):
    import resource

    def no_large_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    code, printed = run_json("solve", slow, "-o", tmp_path / "out.xlsx", preexec_fn=no_large_files)
    problem = printed["problems"][0]
    assert (code, problem["code"]) == (4, "solver-failed")
    assert f"The temporary folder {scratch} is full" in problem["message"]
    assert not list(scratch.iterdir())


def test_no_temporary_folder_can_be_made(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    outcome = esm_xl.solve(tables())
    assert (outcome.status, outcome.problems[0].code) == ("stopped", "solver-failed")
    assert "The temporary folder is full, or cannot be written to" in outcome.problems[0].message


def test_the_worker_leaves_its_folder_before_removing_it(scratch):
    # Windows would refuse otherwise. Elsewhere, asking for a current folder that is gone fails.
    script = "import pathlib, esm_xl.solving.scratch as s; s.remove_from_within(pathlib.Path.cwd()); pathlib.Path.cwd()"
    subprocess.run([sys.executable, "-c", script], cwd=scratch, check=True)
    assert not scratch.exists()


def test_a_missing_solver_names_its_cell_and_the_others():
    outcome = esm_xl.solve(tables(Settings="setting,value; DiscountRate,0; Solver,simplexx"))
    problem = outcome.problems[0]
    assert (outcome.status, problem.code, problem.cell) == ("stopped", "solver-missing", "B3")
    assert "cbc, highs" in problem.message


@posix_only
def test_where_the_bundled_cbc_cannot_start(tmp_path, monkeypatch):
    bundled = coin_api.pulp_cbc_path
    monkeypatch.setattr(coin_api, "pulp_cbc_path", str(tmp_path / "none"))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "so HiGHS is used" in choose_engine("cbc").note
    (tmp_path / "cbc").symlink_to(bundled)
    assert f"so {tmp_path / 'cbc'} is used" in choose_engine("cbc").note


@posix_only
@pytest.mark.parametrize("case", ["storage", "lumpy link"])
def test_another_solver_that_pulp_finds(tmp_path, monkeypatch, case):
    (tmp_path / "cbc").symlink_to(coin_api.pulp_cbc_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    outcome = esm_xl.solve(tables(CASES[case][0]), solver="COIN_CMD")
    assert (outcome.solver, outcome.objective) == ("COIN_CMD", pytest.approx(CASES[case][1]))


def test_two_runs_at_once_on_odd_paths_give_the_same_results(tmp_path, scratch, solver):
    source = save(tmp_path / "mön plan 数.xlsx", weather_model(300))
    folders = [tmp_path / "résultat 1", tmp_path / "résultat 2"]
    common = [*COMMAND, "solve", source, "--solver", solver]
    runs = [subprocess.Popen([*common, "-o", f"{to}.xlsx", "--csv", to], stdout=subprocess.DEVNULL) for to in folders]
    assert [command.wait() for command in runs] == [0, 0]
    assert len(pd.read_csv(folders[0] / "StorageLevel.csv")) > 0
    first, second = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in folders)
    assert first == second
    assert not list(scratch.iterdir())
