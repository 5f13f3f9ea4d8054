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
@click.option("--one-at-a-time", is_flag=True, help="Change one input in each run, from the workbook's own values.")
@click.option("--samples", type=int, metavar="N", help="Make N runs, with all inputs drawn at random in their ranges.")
@click.option("--seed", type=int, metavar="NUMBER", help="For --samples: another number, other draws. Default: 1.")
@click.option("--scenario", metavar="NAME", help="The scenario to vary. Default: Base.")
@combined(output_option("sweep"), parallel_options, solving_options, json_option)
def sweep(
    source: Path, sets: tuple[str, ...], scales: tuple[str, ...], one_at_a_time: bool, samples: int | None,
    seed: int | None, scenario: str | None, output: Path | None, as_json: bool, **options: Any,
) -> None:  # fmt: skip
    """Vary settings or parameters, and write how the plan responds.

    Every combination of the values is solved, unless you give --one-at-a-time or --samples.
    """
    refuse_jobs_with_scheduler(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.runs import Options
        from esm_xl.workflows.studies.sweep import run_sweep
        from esm_xl.workflows.studies.sweep_designs import SweepRequest
        from esm_xl.workflows.studies.variations import BadVariation, parse_variations

        try:
            request = SweepRequest(parse_variations(sets, scales), one_at_a_time, samples, seed)
        except BadVariation as fault:
            raise click.UsageError(str(fault)) from None
        return run_sweep(terminal, source, output or beside(source, "sweep"), request, scenario, Options(**options))

    run(work, as_json)
