"""The command `solve`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.opening import opened
from esm_xl.cli.options import (
    PATH,
    beside,
    combined,
    input_argument,
    json_option,
    output_option,
    solving_options,
)
from esm_xl.cli.running import run
from esm_xl.cli.watching import watch, watch_option

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@combined(input_argument, output_option("results"), solving_options)
@click.option("--scenario", metavar="NAME", help="Default: Base.")
@click.option("--csv", type=PATH, metavar="FOLDER", help="Also write every table there, as CSV.")
@click.option("--iamc", type=PATH, metavar="FILE", help="Also write yearly results in the IAMC format: .xlsx or .csv.")
@click.option("--open", "opens", is_flag=True, help="Open the results in Excel, or whatever opens workbooks here.")
@watch_option
@json_option
def solve(source: Path, output: Path | None, opens: bool, watches: bool, as_json: bool, **options: Any) -> None:
    """Find the least-cost plan, and write the result workbook."""
    workbook = output or beside(source, "results")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.solving.solver import Solver

        # The solver's process loads on the other core while this one loads pandas.
        with Solver(options["solver"] or "cbc") as started:
            from esm_xl.workflows.solve import run_solve

            return run_solve(terminal, source, workbook, started=started, **options)

    if watches and os.path.exists(source):  # noqa: PTH110 (Path.exists raises for a folder that may not be read)
        _refuse_writing_into(source, workbook, options["iamc"])
        watch(work, source, workbook, opens, as_json)
    run((lambda terminal: opened(work(terminal))) if opens else work, as_json)


def _refuse_writing_into(source: Path, *outputs: Path | None) -> None:
    for output in filter(None, outputs):
        if output.resolve().parent == source.resolve():
            raise click.UsageError(f"With --watch, {output} would count as a save. Write it outside {source}.")
