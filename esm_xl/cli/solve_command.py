"""The command `solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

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

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@combined(input_argument, output_option("results"), solving_options)
@click.option("--scenario", metavar="NAME", help="Default: Base.")
@click.option("--csv", type=PATH, metavar="FOLDER", help="Also write every table there, as CSV.")
@click.option("--iamc", type=PATH, metavar="FILE", help="Also write yearly results in the IAMC format: .xlsx or .csv.")
@json_option
def solve(source: Path, output: Path | None, as_json: bool, **options: Any) -> None:
    """Find the least-cost plan, and write the result workbook."""

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.solving.solver import Solver

        # The solver's process loads on the other core while this one loads pandas.
        with Solver(options["solver"] or "cbc") as started:
            from esm_xl.workflows.solve import run_solve

            return run_solve(terminal, source, output or beside(source, "results"), started=started, **options)

    run(work, as_json)
