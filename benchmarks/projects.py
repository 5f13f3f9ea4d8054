"""python scripts/run.py python -m benchmarks.projects --help"""

import sys
import tempfile
from pathlib import Path

import click
import pandas as pd

import esm_xl
from benchmarks.candidates import invented_candidates
from benchmarks.systems import SHAPES, system
from benchmarks.timing import timed
from esm_xl.api import read_whole
from esm_xl.data.verdicts import gap_of
from esm_xl.writing.template import write_template


@click.command(epilog=f"Invented models: {', '.join(SHAPES)}. Default: regional.")
@click.argument("models", nargs=-1)
@click.option("--solver", "solvers", multiple=True, default=["cbc"], show_default=True)
@click.option("--candidates", default=30, show_default=True)
@click.option("--technologies", default=3, show_default=True, help="How many share the candidates.")
@click.option("--seed", default=0, show_default=True, help="For the candidates' sizes.")
@click.option("--gap", default=0.1, show_default=True, help="In per cent.")
@click.option("--limit", default=600.0, show_default=True, help="The time limit of each solve, in seconds.")
def main(
    models: tuple[str, ...], solvers: tuple[str, ...], candidates: int, technologies: int, seed: int, gap: float,
    limit: float,
) -> None:  # fmt: skip
    """Time each of MODELS as it is, and with invented candidate projects to a proven gap."""
    for model in models or ["regional"]:
        print(Path(model).name, flush=True)
        sheets = esm_xl.read(system(SHAPES[model]) if model in SHAPES else model)
        with tempfile.TemporaryDirectory() as scratch:
            linear, whole, results = Path(scratch, "linear.xlsx"), Path(scratch, "whole.xlsx"), Path(scratch, "results")
            write_template(linear, read_whole(sheets))
            for solver in solvers:
                options = ["--solver", solver, "--time-limit", limit, "-o", results.with_suffix(".xlsx")]
                seconds = _solve(f"{solver}, LP", linear, *options, "--csv", results)
                if not whole.exists():
                    tables = {name: pd.read_csv(results / f"{name}.csv") for name in ("NewCapacity", "Costs")}
                    plants = invented_candidates(tables, candidates, technologies, seed)
                    write_template(whole, read_whole(_with_plants(sheets, plants)))
                longer = _solve(f"{solver}, {candidates} candidates", whole, *options, "--csv", results, "--gap", gap)
                ratios = ", ".join(f"{kind} {longer[kind] / seconds[kind]:.1f}" for kind in seconds if seconds[kind])
                print(f"  -> times as long as the LP: {ratios}", flush=True)


def _with_plants(sheets: dict[str, pd.DataFrame], plants: pd.DataFrame) -> dict[str, pd.DataFrame]:
    stated = sheets["Settings"].query("setting != 'FormatVersion'")
    version = pd.DataFrame({"setting": ["FormatVersion"], "value": [2]})
    settings = pd.concat([stated, version], ignore_index=True)
    return sheets | {"Settings": settings, "Plants": pd.concat([sheets.get("Plants"), plants], ignore_index=True)}


def _solve(label: str, workbook: Path, *options: object) -> dict[str, float]:
    """The seconds of the whole process, and of its solving alone."""
    timing = timed([sys.executable, "-m", "esm_xl", "solve", workbook, *options, "--json"], limit=float("inf"))
    printed = timing.printed
    if printed["objective"] is None:
        raise click.ClickException(f"{label} gave no plan: {printed['problems']}")
    reached = gap_of(printed["objective"], printed.get("lower_bound", printed["objective"]))
    seconds = {"whole process": timing.seconds, "solving": printed["seconds"]["solve"]}
    spent = ", ".join(f"{kind} {value:.1f} s" for kind, value in seconds.items())
    print(f"  {label:<24}{printed['status']:<12}gap {100 * reached:.3f}%  {spent}", flush=True)
    return seconds


if __name__ == "__main__":
    main()
