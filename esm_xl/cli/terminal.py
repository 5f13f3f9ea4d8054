"""What the terminal shows: stages while working, on standard error; then problems, a summary and the path."""

import shutil
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from esm_xl.cli.range_lines import range_lines
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS, Outcome
from esm_xl.data.verdicts import cost_of_short_sight, status_in_words, verdict
from esm_xl.schema.warning_codes import WARNING_CODES
from esm_xl.text.units import scale_for
from esm_xl.text.wording import counted, figure, listing
from esm_xl.workflows.progress import Progress

_DOING = {
    "read": "Reading",
    "check": "Checking",
    "build": "Building",
    "solve": "Solving",
    "audit": "Auditing",
    "write": "Writing",
}
_YEARS_SHOWN = 7
_LABEL_WIDTH = 26
_MOST_RUNS_LISTED = 20


class Terminal(Progress):
    """A spinner with the elapsed time on a terminal; plain lines when piped."""

    def __init__(self, quiet: bool = False) -> None:
        """When `quiet`, a pipe gets only what `say` says."""
        super().__init__()
        self._live, self._quiet = sys.stderr.isatty(), quiet
        self._spinner: Any = None
        self._doing = ""
        self._scenario: str | None = None
        self._summary: list[str] = []

    def begin(self, name: str) -> None:
        self._doing = _DOING[name]
        if self._live:
            from rich import console, progress

            columns = progress.SpinnerColumn("line"), progress.TextColumn("{task.description}", markup=False)
            errors = console.Console(stderr=True)
            self._spinner = progress.Progress(*columns, progress.TimeElapsedColumn(), console=errors, transient=True)
            self._spinner.add_task(self._doing)
            self._spinner.start()
        elif not self._quiet:
            click.echo(f"{self._doing} ...", err=True)

    def update(self, detail: str) -> None:
        if self._spinner:
            self._spinner.update(self._spinner.task_ids[0], description=f"{self._doing}: {detail}")

    def say(self, line: str) -> None:
        if self._spinner:
            self._spinner.console.print(f"  {line}", markup=False, highlight=False)
        else:
            click.echo(f"  {line}", err=True)

    def end(self, name: str, seconds: float) -> None:
        if self._spinner:
            self._spinner.stop()
            self._spinner = None
            click.secho(f"{self._doing:<9}{seconds:6.1f} s", dim=True, err=True)

    def conclude(self, inputs: Inputs, outcome: Outcome) -> None:
        self._scenario = inputs.scenario
        if outcome.objective is None or self._quiet:
            return
        from esm_xl.results.overview import of_fuel, overview_of_plants

        plan, currency = overview_of_plants(inputs, outcome.tables), inputs.settings["Currency"]
        self._summary = [f"Total discounted cost: {figure(outcome.objective, 4)} {currency}"]
        if outcome.lower_bound is not None and outcome.foresight:
            self._summary.append(f"With all years seen:   {figure(outcome.lower_bound, 4)} {currency}")
            self._summary.append(f"Cost of short sight:   {figure(cost_of_short_sight(outcome), 4)} {currency}")
        elif outcome.lower_bound is not None:
            self._summary.append(f"Proven lower bound:    {figure(outcome.lower_bound, 4)} {currency}")
        capacities = {fuel: of_fuel(plan.capacity, fuel) for fuel in plan.fuels[:3]}
        lines = [(f"{fuel} capacity", "{power}", plants.sum()) for fuel, plants in capacities.items() if len(plants)]
        lines.append(("Emissions", "{emission}", plan.emissions.sum()))
        years = list(inputs.members["year"])
        years = years if len(years) <= _YEARS_SHOWN else [*years[: _YEARS_SHOWN - 1], years[-1]]
        numbers_by_label = {}
        for label, unit, series in lines:
            scale = scale_for(series, inputs.unit(unit))
            numbers = "".join(f"{round(series[year] / scale.divisor, 1) + 0.0:>8,.1f}" for year in years)
            numbers_by_label[f"{label} ({scale.unit})"] = numbers
        width = max(_LABEL_WIDTH, *map(len, numbers_by_label))
        self._summary += ["", " " * width + "".join(f"{year:>8}" for year in years)]
        self._summary += [f"{label:<{width}}{numbers}" for label, numbers in numbers_by_label.items()]

    def show(self, outcome: Outcome, judged: bool = True) -> None:
        """Without `judged`, success needs no verdict: the command only wrote a file."""
        for problem in outcome.problems:
            label = click.style(problem.severity, fg="red" if problem.severity == "error" else "yellow", bold=True)
            click.echo(f"{label}: {problem} " + click.style(f"[{problem.code}]", dim=True))
        for line in _about_the_input(outcome, self._scenario):
            click.secho(line, dim=True)
        failed = EXIT_STATUS[outcome.status] != 0
        about_a_file = outcome.status == "invalid" and all(problem.sheet is None for problem in outcome.problems)
        if outcome.ranges:
            click.echo("\n".join(range_lines(outcome)))
        elif outcome.runs:
            self._show_runs(outcome)
        elif not about_a_file and (judged or failed):
            click.secho(verdict(outcome) + _tally(outcome), fg="red" if failed else "green", bold=True)
        for line in self._summary:
            click.echo(line)
        for finding in outcome.findings:
            click.echo("\n" + click.wrap_text(finding, shutil.get_terminal_size().columns - 1))
        if outcome.output:
            click.echo(f"{chr(10) * bool(self._summary or outcome.findings)}Written: {outcome.output}")

    def _show_runs(self, outcome: Outcome) -> None:
        if len(outcome.runs) > _MOST_RUNS_LISTED and outcome.findings:
            statuses = Counter(map(status_in_words, outcome.runs.values()))
            click.echo(f"Runs: {listing([f'{count:,} {status}' for status, count in statuses.items()], 9)}.")
            return
        runs = {run.title or name: run for name, run in outcome.runs.items()}
        width = max(map(len, runs))
        for title, run in runs.items():
            cost = "" if run.objective is None else figure(run.objective, 4)
            status = click.style(f"{status_in_words(run):<14}", fg="red" if EXIT_STATUS[run.status] else "green")
            click.echo(f"{title:<{width}}  {status}{cost:>22}")


def _about_the_input(outcome: Outcome, solved: str | None) -> Iterator[str]:
    """The warnings that were accepted, or how to accept one; and the scenarios, where a stray one would show."""
    kinds = Counter((problem.code, problem.sheet) for problem in outcome.accepted)
    for (code, sheet), count in kinds.items():
        yield f"accepted: {counted(count, 'warning')}{f' on {sheet}' if sheet else ''} [{code}]"
    open_warnings = [p for p in outcome.problems if p.severity == "warning" and p.code in WARNING_CODES]
    if open_warnings and not kinds and outcome.status != "invalid":
        yield "If a warning is about something that you mean, list its [code] and sheet on the sheet AcceptedWarnings."
    if outcome.scenarios:
        marked = [f"{name} (solved)" if name == solved else name for name in outcome.scenarios]
        yield f"Scenarios: {', '.join(marked)}" if len(marked) > 1 else f"Scenarios: only {outcome.scenarios[0]}"


def _tally(outcome: Outcome) -> str:
    if outcome.status not in ("valid", "invalid"):
        return ""
    errors = sum(problem.severity == "error" for problem in outcome.problems)
    return f" {counted(errors, 'error')}, {counted(len(outcome.problems) - errors, 'warning')}."
