"""python scripts/run.py python -m benchmarks --help"""

import os
import platform
import tempfile
from pathlib import Path

import click
import psutil

from benchmarks.measures import Bench, ratio, require_same_objective, start_up
from benchmarks.systems import SHAPES, system
from esm_xl.api import read_whole
from esm_xl.writing.template import write_template


@click.command(epilog=f"Invented models: {', '.join(SHAPES)}. Default: regional.")
@click.argument("models", nargs=-1)
@click.option("--solver", "solvers", multiple=True, default=["cbc", "highs"], show_default=True)
@click.option(
    "--against", multiple=True, type=click.Choice(["terms", "pypsa", "exported", "methods", "none"]),
    default=["terms", "pypsa"], show_default=True,
)  # fmt: skip
@click.option("--limit", default=600.0, show_default=True, help="Seconds, after which a run counts as 'at least'.")
@click.option("--repeats", default=1, show_default=True, help="The median counts.")
@click.option("--gap", metavar="PERCENT", help="Also time solve --gap.")
@click.option("--sweep", metavar="NAME=FACTORS", help="Also time this sweep --scale, on one job.")
@click.option("--too-tight", metavar="NAME=VALUE", help="Also time the explanation, with this in the sheet's last row.")
def main(
    models: tuple[str, ...], solvers: tuple[str, ...], against: tuple[str, ...], limit: float, repeats: int,
    gap: str | None, sweep: str | None, too_tight: str | None,
) -> None:  # fmt: skip
    """Time esm-xl and its baselines on MODELS: workbooks, or the names of invented ones."""
    memory = psutil.virtual_memory().total / 2**30
    print(f"{platform.system()}, {os.cpu_count()} cores, {memory:.0f} GiB, Python {platform.python_version()}")
    start_up()
    for model in models or ["regional"]:
        print(f"\n{Path(model).name}")
        with tempfile.TemporaryDirectory() as scratch:
            workbook = Path(scratch, "model.xlsx") if model in SHAPES else Path(model).absolute()
            if model in SHAPES:
                write_template(workbook, read_whole(system(SHAPES[model])))
            bench = Bench(workbook, Path(scratch), limit, repeats)
            ours = {solver: bench.ours("", solver, "solve") for solver in solvers}
            baselines = bench.baselines(against)
            require_same_objective(ours | baselines)
            for solver, exact in ours.items():
                for name, baseline in baselines.items():
                    print(f"  -> {name} takes {ratio(baseline, exact)} times as long as {solver}")
                if "methods" in against:
                    methods = bench.own_methods(solver)
                    require_same_objective(methods)
                    quickest = min(methods.values(), key=lambda timing: timing.seconds)
                    print(f"  -> the default takes {ratio(methods['default'], quickest)} times as long as the quickest")
                extras = {
                    "--gap": gap and bench.ours("--gap", solver, "solve", "--gap", gap),
                    "sweep": sweep and bench.ours("sweep", solver, "sweep", "--scale", sweep, "--jobs", 1),
                    "explaining": too_tight
                    and bench.ours("too tight", solver, "solve", source=bench.too_tight(too_tight)),
                }
                for name, timing in extras.items():
                    if timing:
                        print(f"  -> {name} takes {ratio(timing, exact)} times as long as one exact solve")
                if whole := next((run for run in (exact, extras["--gap"]) if run and run.printed), None):
                    print(f"  -> outside {solver}: {whole.outside_solver:.2f} s, {whole.own_megabytes:.0f} MB")


if __name__ == "__main__":
    main()
