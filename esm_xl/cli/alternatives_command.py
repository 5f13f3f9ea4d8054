"""The command `alternatives`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.options import (
    Number,
    beside,
    combined,
    input_argument,
    json_option,
    output_option,
    parallel_options,
    refuse_jobs_with_scheduler,
    solver_options,
)
from esm_xl.cli.running import run

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@input_argument
@click.option(
    "--slack", type=Number(0, 1000), required=True, metavar="PERCENT",
    help="How much more than the least cost a plan may cost. 5 means 5%.",
)  # fmt: skip
@click.option(
    "--of", "named", metavar="TECHNOLOGY_OR_GROUP", multiple=True,
    help="Only these. Also a storage, a link or a project. Default: all technologies and groups that cost something.",
)  # fmt: skip
@click.option("--year", type=int, metavar="YEAR", help="The planning year. Default: the last.")
@click.option("--scenario", metavar="NAME", help="Default: Base.")
@combined(output_option("alternatives"), parallel_options, solver_options, json_option)
def alternatives(
    source: Path, slack: float, named: tuple[str, ...], year: int | None, scenario: str | None, output: Path | None,
    as_json: bool, **options: Any,
) -> None:  # fmt: skip
    """Find the least and most of each technology in plans that cost a little more."""
    refuse_jobs_with_scheduler(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.alternatives import find_alternatives
        from esm_xl.workflows.studies.runs import Options

        workbook = output or beside(source, "alternatives")
        return find_alternatives(terminal, source, workbook, slack, named, year, scenario, Options(**options))

    run(work, as_json)
