"""The arguments and options that commands share."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click


class Number(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        value = str(value).removesuffix("%")
        number = super().convert(value, param, ctx)
        return self.fail(f"{value} is not a number.", param, ctx) if math.isnan(number) else number


PATH = click.Path(path_type=Path, readable=False)
input_argument = click.argument("source", metavar="INPUT", type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object, and nothing else.")


def combined(*options: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def apply(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def output_option(suffix: str) -> Callable[[Any], Any]:
    return click.option("-o", "--output", type=PATH, help=f"The workbook to write. Default: INPUT_{suffix}.xlsx.")


solver_options = combined(
    click.option("--solver", metavar="cbc|highs|NAME", help="Default: the Solver setting, else cbc."),
    click.option("--time-limit", type=Number(0, min_open=True), metavar="SECONDS", help="Stop solving after this."),
)
solving_options = combined(
    solver_options,
    click.option(
        "--gap", type=Number(0, 100, max_open=True), metavar="PERCENT",
        help="Accept a plan proven within this of the best. Sooner with a large hourly model, or whole projects.",
    ),
)  # fmt: skip
parallel_options = combined(
    click.option("--jobs", type=click.IntRange(1), metavar="N", help="Runs at once. Default: what the machine holds."),
    click.option("--scheduler", metavar="ADDRESS", help="Send the runs to this Dask scheduler."),
)


def refuse_jobs_with_scheduler(options: dict[str, Any]) -> None:
    if options["jobs"] and options["scheduler"]:
        raise click.UsageError("Give --jobs or --scheduler, not both.")


def beside(source: Path, suffix: str) -> Path:
    if source.is_dir():
        source = source.resolve()
        return source.parent / f"{source.name}_{suffix}.xlsx"
    return source.parent / f"{source.stem}_{suffix}.xlsx"
