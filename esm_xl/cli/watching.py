"""`solve --watch`: solves again at each save, until Ctrl-C."""

import contextlib
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from esm_xl.cli.opening import opened
from esm_xl.cli.running import Work, work_and_show

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome

watch_option = click.option(
    "--watch", "watches", is_flag=True, help="Solve again each time the input is saved, until Ctrl-C."
)


def watch(work: Work, source: Path, workbook: Path, opens: bool, as_json: bool) -> NoReturn:
    """Whatever a solve finds, the watch goes on. `workbook` is where the results should go."""
    from esm_xl.data.outcome import EXIT_STATUS
    from esm_xl.data.problems import warning
    from esm_xl.solving.processes import termination_as_interrupt
    from esm_xl.workflows.saves import Saves
    from esm_xl.writing.numbered_copies import NumberedCopies

    saves, copies = Saves(source), NumberedCopies(workbook)

    def solve_latest(terminal: "Terminal") -> "Outcome":
        outcome = work(terminal)
        if outcome.tables and outcome.output:
            copies.supersede_with(outcome.output)
        if saves.has_new():
            message = f"{source} was saved during this solve, which is OUT OF DATE. The next one follows."
        elif not outcome.output and workbook.exists():
            message = f"{workbook.name} is from an earlier save, and OUT OF DATE."
        else:
            return opened(outcome) if opens else outcome
        outcome.problems.append(warning("results-outdated", None, message))
        return outcome

    with contextlib.suppress(KeyboardInterrupt), termination_as_interrupt():
        while True:
            outcome = work_and_show(solve_latest, as_json)
            if any(problem.code == "interrupted" for problem in outcome.problems):
                sys.exit(EXIT_STATUS[outcome.status])
            _say(f"Waiting for the next save of {source}. Press Ctrl-C to stop.")
            saves.wait_for_next()
            _say(f"{source} was saved.")
    sys.exit(0)


def _say(news: str) -> None:
    click.secho(f"\n{time.strftime('%H:%M:%S')}  {news}", bold=True, err=True)
