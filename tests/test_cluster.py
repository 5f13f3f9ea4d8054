"""A real Dask scheduler and workers, on loopback."""

import contextlib
import json
import socket
import subprocess
import sys
import time

import psutil
import pytest

import esm_xl
from esm_xl.workflows.studies import cluster
from tests.helpers import COMMAND, ROOT, save, tables

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextlib.contextmanager
def started(arguments, folder):
    folder.mkdir()
    process = psutil.Popen(arguments, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        with contextlib.suppress(psutil.Error):
            process.kill()
        process.communicate()


def wait_for(find):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError, ValueError, psutil.Error):
            if found := find():
                return found
        time.sleep(0.01)
    pytest.fail("It never happened.")


def test_a_run_survives_its_worker(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    source, announced = save(tmp_path / "plan.xlsx"), tmp_path / "scheduler.json"
    with contextlib.ExitStack() as stack:

        def start(name, *arguments):
            return stack.enter_context(started(list(map(str, arguments)), tmp_path / name))

        start("scheduler", *DASK, "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", announced)
        address = wait_for(lambda: json.loads(announced.read_text())["address"])
        worker = [*DASK, "worker", address, *LOOPBACK, "--nthreads", 1, "--no-nanny"]
        doomed = start("first", *worker)
        sweep = start(
            "client", *COMMAND, "sweep", source, "--set", "VariableCost=1,2,3", "--scheduler", address, "--json"
        )
        wait_for(lambda: [child for child in doomed.children() if "esm_xl.solving.worker" in child.cmdline()])
        doomed.kill()
        start("second", *worker)
        printed = json.loads(sweep.communicate(timeout=120)[0])
    assert (sweep.returncode, printed["status"]) == (0, "optimal"), printed
    assert [run["objective"] for run in printed["runs"]] == pytest.approx([3100, 3200, 3300])
    assert not list((tmp_path / "second").iterdir())


def test_no_scheduler_answers(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        outcome = esm_xl.compare(tables(), scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert (outcome.status, outcome.problems[0].code) == ("invalid", "no-cluster")
