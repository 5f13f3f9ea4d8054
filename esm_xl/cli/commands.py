"""The commands. What they need is imported only when they run, so that help comes at once."""

import atexit
import contextlib
import gc
import io
import json
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.import_command import import_command
from esm_xl.cli.reduce_command import reduce_command
from esm_xl.cli.topics import CommandWithTopics, asked_for
from esm_xl.examples import NAMES as EXAMPLES
from esm_xl.version import __version__

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


class _Number(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        value = str(value).removesuffix("%")
        number = super().convert(value, param, ctx)
        return self.fail(f"{value} is not a number.", param, ctx) if math.isnan(number) else number


_PATH = click.Path(path_type=Path, readable=False)
_input = click.argument("source", metavar="INPUT", type=_PATH)
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object, and nothing else.")


def _options(*options: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def apply(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _output(suffix: str) -> Callable[[Any], Any]:
    return click.option("-o", "--output", type=_PATH, help=f"The workbook to write. Default: INPUT_{suffix}.xlsx.")


_solving = _options(
    click.option("--solver", metavar="cbc|highs|NAME", help="Default: the Solver setting, else cbc."),
    click.option("--time-limit", type=_Number(0, min_open=True), metavar="SECONDS", help="Stop solving after this."),
    click.option(
        "--gap", type=_Number(0, 100, max_open=True), metavar="PERCENT",
        help="Accept a plan proven within this of the best. Much sooner with thousands of hours.",
    ),
)  # fmt: skip
_parallel = _options(
    click.option("--jobs", type=click.IntRange(1), metavar="N", help="Runs at once. Default: what the machine holds."),
    click.option("--scheduler", metavar="ADDRESS", help="Send the runs to this Dask scheduler."),
)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="esm-xl")
def commands() -> None:
    """Least-cost plans for generation, storage and transmission, from Excel to Excel.

    \b
    To try it:
      esm-xl template plan.xlsx --example starter
      esm-xl solve plan.xlsx
    """


@commands.command()
@_options(_input, _output("results"), _solving)
@click.option("--scenario", metavar="NAME", help="Default: Base.")
@click.option("--csv", type=_PATH, metavar="FOLDER", help="Also write every table there, as CSV.")
@click.option("--iamc", type=_PATH, metavar="FILE", help="Also write yearly results in the IAMC format: .xlsx or .csv.")
@_json
def solve(source: Path, output: Path | None, as_json: bool, **options: Any) -> None:
    """Find the least-cost plan, and write the result workbook."""

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.solving.solver import Solver

        # The solver's process loads on the other core while this one loads pandas.
        with Solver(options["solver"] or "cbc") as started:
            from esm_xl.workflows.solve import run_solve

            return run_solve(terminal, source, output or _beside(source, "results"), started=started, **options)

    _run(work, as_json)


@commands.command()
@_input
@click.option("--annotate", type=_PATH, metavar="COPY", help="Write a copy with the cells at fault marked.")
@_json
def check(source: Path, annotate: Path | None, as_json: bool) -> None:
    """Report every problem in a model, each with its cell."""

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.check import run_check

        return run_check(terminal, source, annotate)

    _run(work, as_json, quiet=True)


@commands.command(cls=CommandWithTopics)
@click.argument("output", type=_PATH)
@click.option("--example", type=click.Choice(EXAMPLES, case_sensitive=False), help="Fill it with an example.")
@click.option(
    "--from", "source", type=_PATH, metavar="INPUT", help="Fill it with this model, and lay out missing rows."
)
@click.option(
    "--with", "topics", metavar="TOPIC", multiple=True, help="Add a topic's sheets, or one sheet. Repeatable."
)
@click.option("--all", "everything", is_flag=True, help="Add every sheet.")
def template(output: Path, example: str | None, source: Path | None, topics: tuple[str, ...], everything: bool) -> None:
    """Write the input template: empty, an example, or your model.

    It has the sheets of a simple plan, and those that the model has. --from moves a model to the newest format.
    """
    if example and source:
        raise click.UsageError("Give --example or --from, not both.")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.convert import run_template

        return run_template(terminal, output, example, source, asked_for(topics, everything))

    _run(work, quiet=True, judged=False)


@commands.command()
@_input
@click.argument("output", type=_PATH)
@click.option("--scenario", metavar="NAME", help="For .lp and .mps. Default: Base.")
def export(source: Path, output: Path, scenario: str | None) -> None:
    """Write a model as .lp, .mps, .xlsx or a folder of CSV files."""
    if scenario and output.suffix.lower() not in (".lp", ".mps"):
        raise click.UsageError("--scenario is for .lp and .mps. A workbook or folder keeps every scenario.")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.convert import run_export

        return run_export(terminal, source, output, scenario)

    _run(work, quiet=True, judged=False)


@commands.command()
@_options(_input, _output("comparison"))
@click.option("--scenario", "scenarios", metavar="NAME", multiple=True, help="Only these. Default: all.")
@_options(_parallel, _solving, _json)
def compare(source: Path, output: Path | None, scenarios: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Solve the scenarios, and write them side by side."""
    _refuse_both(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.runs import Options
        from esm_xl.workflows.studies.study_commands import compare_scenarios

        return compare_scenarios(
            terminal, source, output or _beside(source, "comparison"), scenarios, Options(**options)
        )

    _run(work, as_json)


@commands.command()
@_input
@click.option("--set", "sets", metavar="NAME=VALUES", multiple=True, help="Such as DiscountRate=0.03,0.05,0.08.")
@click.option(
    "--scale", "scales", metavar="NAME=FACTORS", multiple=True,
    help='Such as "InvestmentCost[technology=Solar]=0.5:1.5:5": five factors from 0.5 to 1.5.',
)  # fmt: skip
@click.option("--scenario", metavar="NAME", help="The scenario to vary. Default: Base.")
@_options(_output("sweep"), _parallel, _solving, _json)
def sweep(
    source: Path, sets: tuple[str, ...], scales: tuple[str, ...], scenario: str | None, output: Path | None,
    as_json: bool, **options: Any,
) -> None:  # fmt: skip
    """Vary settings or parameters, and write how the plan responds."""
    _refuse_both(options)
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
            terminal, source, output or _beside(source, "sweep"), variations, scenario, Options(**options)
        )

    _run(work, as_json)


def _refuse_both(options: dict[str, Any]) -> None:
    if options["jobs"] and options["scheduler"]:
        raise click.UsageError("Give --jobs or --scheduler, not both.")


def _beside(source: Path, suffix: str) -> Path:
    if source.is_dir():
        source = source.resolve()
        return source.parent / f"{source.name}_{suffix}.xlsx"
    return source.parent / f"{source.stem}_{suffix}.xlsx"


def _run(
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


commands.add_command(import_command(_run))
commands.add_command(reduce_command(_run))


def _start_sooner() -> None:
    """For a process of our own only. A small model spends half its time loading libraries and leaving."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main() -> None:
    _start_sooner()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows pipe cannot hold every name.
    # On Windows, click would take the * and [] of a sweep for a file pattern.
    commands(prog_name="esm-xl", windows_expand_args=False)
