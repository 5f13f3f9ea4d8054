"""The commands. What they need is imported only when they run, so that help comes at once."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.alternatives_command import alternatives
from esm_xl.cli.futures_commands import hedge, stress
from esm_xl.cli.import_command import import_command
from esm_xl.cli.launcher_command import launcher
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
from esm_xl.cli.reduce_command import reduce
from esm_xl.cli.running import run
from esm_xl.cli.solve_command import solve
from esm_xl.cli.sweep_command import sweep
from esm_xl.cli.topics import CommandWithTopics, asked_for
from esm_xl.examples import NAMES as EXAMPLES
from esm_xl.version import __version__

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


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
@input_argument
@click.option("--annotate", type=PATH, metavar="COPY", help="Write a copy with the cells at fault marked.")
@json_option
def check(source: Path, annotate: Path | None, as_json: bool) -> None:
    """Report every problem in a model, each with its cell."""

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.check import run_check

        return run_check(terminal, source, annotate)

    run(work, as_json, quiet=True)


@commands.command(cls=CommandWithTopics)
@click.argument("output", type=PATH)
@click.option("--example", type=click.Choice(EXAMPLES, case_sensitive=False), help="Fill it with an example.")
@click.option("--from", "source", type=PATH, metavar="INPUT", help="Fill it with this model, and lay out missing rows.")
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

    run(work, quiet=True, judged=False)


@commands.command()
@input_argument
@click.argument("output", type=PATH)
@click.option("--scenario", metavar="NAME", help="For .lp and .mps. Default: Base.")
def export(source: Path, output: Path, scenario: str | None) -> None:
    """Write a model as .lp, .mps, .xlsx or a folder of CSV files."""
    if scenario and output.suffix.lower() not in (".lp", ".mps"):
        raise click.UsageError("--scenario is for .lp and .mps. A workbook or folder keeps every scenario.")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.convert import run_export

        return run_export(terminal, source, output, scenario)

    run(work, quiet=True, judged=False)


@commands.command()
@combined(input_argument, output_option("comparison"))
@click.option("--scenario", "scenarios", metavar="NAME", multiple=True, help="Only these. Default: all.")
@combined(parallel_options, solving_options, json_option)
def compare(source: Path, output: Path | None, scenarios: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Solve the scenarios, and write them side by side."""
    refuse_jobs_with_scheduler(options)

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.studies.compare import compare_scenarios
        from esm_xl.workflows.studies.runs import Options

        return compare_scenarios(
            terminal, source, output or beside(source, "comparison"), scenarios, Options(**options)
        )

    run(work, as_json)


for command in (alternatives, hedge, stress, solve, sweep, import_command, reduce, launcher):
    commands.add_command(command)


def _start_sooner() -> None:
    """For a process of our own only. A small model spends half its time loading libraries and leaving."""
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main() -> None:
    _start_sooner()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows pipe cannot hold every name.
    # On Windows, click would take the * and [] of a sweep for a file pattern.
    commands(prog_name="esm-xl", windows_expand_args=False)
