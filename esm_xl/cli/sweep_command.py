"""The command `sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.options import (
    beside,
    combined,
    input_argument,
    json_option,
    output_option,
    parallel_options,
    refuse_jobs_with_scheduler,
    solving_options,
)
from esm_xl.cli.running import run

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@input_argument
@click.option("--set", "sets", metavar="NAME=VALUES", multiple=True, help="Such as DiscountRate=0.03,0.05,0.08.")
@click.option(
    "--scale", "scales", metavar="NAME=FACTORS", multiple=True,
    help='Such as "InvestmentCost[technology=Solar]=0.5:1.5:5": five factors from 0.5 to 1.5.',
)  # fmt: skip
@click.option("--scenario", metavar="NAME", help="The scenario to vary. Default: Base.")
@combined(output_option("sweep"), parallel_options, solving_options, json_option)
def sweep(
    source: Path, sets: tuple[str, ...], scales: tuple[str, ...], scenario: str | None, output: Path | None,
    as_json: bool, **options: Any,
) -> None:  # fmt: skip
    """Vary settings or parameters, and write how the plan responds."""
    refuse_jobs_with_scheduler(options)
    if not sets and not scales:
        raise click.UsageError("Give at least one --set or --scale.")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.runs import Options
        from esm_xl.workflows.studies.study_commands import sweep_values
        from esm_xl.workflows.studies.variations import BadVariation, parse_variations

        try:
            variations = parse_variations(sets, scales)
        except BadVariation as fault:
            raise click.UsageError(str(fault)) from None
        return sweep_values(
            terminal, source, output or beside(source, "sweep"), variations, scenario, Options(**options)
        )

    run(work, as_json)
