"""Does a command's work, shows its outcome, and exits."""

import contextlib
import json
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

import click

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome

Work = Callable[["Terminal"], "Outcome"]


def run(work: Work, as_json: bool = False, quiet: bool = False, judged: bool = True) -> NoReturn:
    from esm_xl.data.outcome import EXIT_STATUS

    sys.exit(EXIT_STATUS[work_and_show(work, as_json, quiet, judged).status])


def work_and_show(work: Work, as_json: bool, quiet: bool = False, judged: bool = True) -> "Outcome":
    from esm_xl.cli.terminal import Terminal
    from esm_xl.solving.processes import termination_as_interrupt
    from esm_xl.workflows.failures import as_stopped

    terminal = Terminal(quiet or as_json)
    try:
        with termination_as_interrupt():
            outcome = work(terminal)
    except click.ClickException:
        raise
    except (KeyboardInterrupt, Exception) as cause:
        outcome = as_stopped(cause)
        outcome.seconds = terminal.seconds
    with contextlib.suppress(OSError):  # The reader has closed the pipe: EPIPE, or EINVAL on Windows.
        if as_json:
            click.echo(json.dumps(outcome.as_json()))
        else:
            terminal.show(outcome, judged)
    return outcome
