"""`solve --open` and `--watch`, with real processes. A script stands in for the program that opens workbooks."""

import json
import os
import queue
import signal
import subprocess
import threading
from pathlib import Path

import pytest
from click.testing import CliRunner

from esm_xl.cli import watching
from esm_xl.cli.opening import opened
from esm_xl.cli.solve_command import solve
from esm_xl.data.outcome import Outcome
from esm_xl.workflows import saves
from tests.helpers import COMMAND, save

on_posix = pytest.mark.skipif(os.name == "nt", reason="Needs signals, and a shell script in place of Excel")


def with_opener(folder, script):
    for name in ("open", "xdg-open"):
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return f"{folder}{os.pathsep}{os.environ['PATH']}"


def save_as_excel_does(path, **changes):
    new = save(path.with_name("A1B2C3D4.xlsx"), **changes)
    old = path.rename(path.with_name("E5F6A7B8.tmp"))
    new.rename(path)
    old.unlink()


def codes(answer):
    return {problem["code"] for problem in answer["problems"]}


@on_posix
def test_a_working_day(tmp_path):
    """The plant costs 3000, and 100 MWh are made at the variable cost."""
    folder, log = tmp_path / "R&D (50%) é", tmp_path / "opened.txt"
    folder.mkdir()
    plan = save(folder / "plan.xlsx")
    environment = os.environ | {"PATH": with_opener(tmp_path, f'basename "$1" >> "{log}"')}
    command = [*COMMAND, "solve", str(plan), "--watch", "--open", "--json"]
    watcher = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment)
    lines = queue.Queue()
    threading.Thread(target=lambda: [lines.put(line) for line in watcher.stdout], daemon=True).start()

    def answer():
        return json.loads(lines.get(timeout=120))

    try:
        assert answer()["objective"] == pytest.approx(4000)
        (folder / "~$plan.xlsx").touch()
        (folder / "~$plan_results.xlsx").touch()

        save_as_excel_does(plan, VariableCost="value; ten")
        invalid = answer()
        assert invalid["status"] == "invalid" and "results-outdated" in codes(invalid)

        save_as_excel_does(plan, VariableCost="value; 20")
        beside = answer()
        assert (beside["objective"], Path(beside["output"]).name) == (pytest.approx(5000), "plan_results (2).xlsx")

        (folder / "~$plan_results.xlsx").unlink()
        save_as_excel_does(plan, VariableCost="value; 30")
        assert answer()["objective"] == pytest.approx(6000)
        for _ in range(4):
            assert any(b"Waiting" in line for line in watcher.stderr)
        watcher.send_signal(signal.SIGTERM)
        assert watcher.wait(60) == 0 and lines.empty()
    finally:
        watcher.kill()
    assert log.read_text().splitlines() == ["plan_results.xlsx", "plan_results (2).xlsx", "plan_results.xlsx"]
    assert sorted(path.name for path in folder.iterdir()) == ["plan.xlsx", "plan_results.xlsx", "~$plan.xlsx"]


@pytest.fixture
def events(monkeypatch):
    """By second, what happens to the files. The watcher's clock is `events.now`, and moves only when it sleeps."""

    class Events(dict):
        now = 0.0

        def monotonic(self):
            return self.now

        def sleep(self, seconds):
            self.now += seconds
            assert self.now < 100, "No save was noticed"
            self.pop(self.now, lambda: None)()

    monkeypatch.setattr(saves, "time", Events())
    return saves.time


def test_a_workbook_is_taken_only_when_it_is_back_and_whole(tmp_path, events):
    plan = save(tmp_path / "plan.xlsx")
    watched, whole = saves.Saves(plan), plan.read_bytes() + b" "
    events |= {1: plan.unlink, 5: plan.touch, 9: lambda: plan.write_bytes(whole[:900])}
    events[15] = lambda: plan.write_bytes(whole)
    watched.wait_for_next()
    assert events.now == 16 and not watched.has_new()

    events[20] = lambda: plan.write_bytes(whole[:900])
    watched.wait_for_next()
    assert events.now == 30  # It stayed damaged, which the solve will say.


def test_in_a_folder_lock_files_are_no_save_and_a_missing_table_is_waited_for(tmp_path, events):
    demand = tmp_path / "Demand.csv"
    demand.write_text("value\n1")
    watched = saves.Saves(tmp_path)
    events |= {1: (tmp_path / "~$Demand.csv").touch, 2: (tmp_path / ".~lock.Demand.csv#").touch}
    events |= {20: demand.unlink, 25: lambda: demand.write_text("value\n22")}
    watched.wait_for_next()
    assert events.now == 26


def test_a_save_during_a_solve_is_solved_next_and_ctrl_c_ends_the_watch(tmp_path, events, monkeypatch, capsys):
    plan, results, shown, solves = save(tmp_path / "plan.xlsx"), tmp_path / "results.xlsx", [], []
    monkeypatch.setattr(watching, "opened", lambda outcome: shown.append(outcome.objective) or outcome)

    def work(terminal):
        solves.append(terminal)
        if len(solves) == 1:
            save(plan, VariableCost=None)
        elif len(solves) == 2:
            events[50] = lambda: save(plan)
        else:
            raise KeyboardInterrupt
        return Outcome("optimal", objective=len(solves), output=results)

    with pytest.raises(SystemExit, match="4"):
        watching.watch(work, plan, results, opens=True, as_json=True)
    answers = map(json.loads, capsys.readouterr().out.splitlines())
    assert list(map(codes, answers)) == [{"results-outdated"}, set(), {"interrupted"}] and shown == [2]


def test_results_may_not_go_into_the_watched_folder(tmp_path):
    done = CliRunner().invoke(solve, [str(tmp_path), "--watch", "-o", str(tmp_path / "results.xlsx")])
    assert done.exit_code == 2 and "would count as a save" in done.output


@on_posix
def test_results_that_cannot_be_opened_are_still_results(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", with_opener(tmp_path, "exit 3"))
    outcome = opened(Outcome("optimal", output=tmp_path / "results.xlsx"))
    assert (outcome.status, [problem.code for problem in outcome.problems]) == ("optimal", ["not-opened"])
