"""The command `reduce`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from esm_xl.cli.options import PATH, input_argument, json_option
from esm_xl.cli.running import run

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@input_argument
@click.argument("output", type=PATH)
@click.option("--days", type=click.IntRange(1), required=True, metavar="N", help="How many, such as 16.")
@json_option
def reduce(source: Path, output: Path, days: int, as_json: bool) -> None:
    """Put a model with a full year of steps on typical days."""

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.reduce import run_reduce

        return run_reduce(terminal, source, output, days)

    run(work, as_json, quiet=True, judged=False)
