"""The commands `stress` and `hedge`."""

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
@click.option("--plan", type=PATH, required=True, metavar="RESULTS", help="The result workbook whose builds to hold.")
@click.option("--scenario", "scenarios", metavar="NAME", multiple=True, help="One to test it in. Default: all.")
@click.option("--no-regret", is_flag=True, help="Do not find each scenario's own best plan, which is the slow part.")
@combined(output_option("stress"), parallel_options, solving_options, json_option)
def stress(
    source: Path, plan: Path, scenarios: tuple[str, ...], no_regret: bool, output: Path | None, as_json: bool,
    **options: Any,
) -> None:  # fmt: skip
    """Hold a plan's builds fixed, and test it in each scenario."""
    refuse_jobs_with_scheduler(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.runs import Options
        from esm_xl.workflows.studies.stress import stress_plan

        workbook = output or beside(source, "stress")
        return stress_plan(terminal, source, plan, workbook, scenarios, not no_regret, Options(**options))

    run(work, as_json)


@click.command()
@input_argument
@click.option("--until", type=int, metavar="YEAR", help="Share the builds up to this year. Default: in all years.")
@combined(output_option("hedge"), parallel_options, solving_options, json_option)
def hedge(source: Path, until: int | None, output: Path | None, as_json: bool, **options: Any) -> None:
    """Find the one plan of least expected cost over the scenarios."""
    refuse_jobs_with_scheduler(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.hedge import hedge_scenarios
        from esm_xl.workflows.studies.runs import Options

        return hedge_scenarios(terminal, source, output or beside(source, "hedge"), until, Options(**options))

    run(work, as_json)
