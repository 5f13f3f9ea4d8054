"""Does a command's work, shows its outcome, and exits."""

import contextlib
import json
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


def run(
    work: Callable[["Terminal"], "Outcome"], as_json: bool = False, quiet: bool = False, judged: bool = True
) -> None:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import EXIT_STATUS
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
    sys.exit(EXIT_STATUS[outcome.status])
