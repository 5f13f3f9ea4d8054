"""The command `reduce`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome

_PATH = click.Path(path_type=Path, readable=False)


def reduce_command(run: Callable[..., None]) -> click.Command:
    """`run` does a command's work, shows its outcome and exits."""

    @click.command()
    @click.argument("source", metavar="INPUT", type=_PATH)
    @click.argument("output", type=_PATH)
    @click.option("--days", type=click.IntRange(1), required=True, metavar="N", help="How many, such as 16.")
    @click.option("--json", "as_json", is_flag=True, help="Print one JSON object, and nothing else.")
    def reduce(source: Path, output: Path, days: int, as_json: bool) -> None:
        """Put a model with a full year of steps on typical days."""

        def work(terminal: "Terminal") -> "Outcome":
            from esm_xl.workflows.reduce import run_reduce

            return run_reduce(terminal, source, output, days)

        run(work, as_json, quiet=True, judged=False)

    return reduce
