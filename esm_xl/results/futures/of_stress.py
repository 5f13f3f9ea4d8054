"""What a stress test shows, in sentences."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from esm_xl.data.builds import CLOSURES, Builds, Decision
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results.futures.coping import copes, falling_short, money_in_words, shortfalls_in_words
from esm_xl.schema.assets import TECHNOLOGY
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import listing


def stress_findings(
    runs: Mapping[str, Outcome], table: pd.DataFrame, builds: Builds, adapting: Collection[str], inputs: Inputs
) -> list[str]:
    """The verdict comes first. `table` is the scenario table, and `adapting` names what is not held."""
    solved = {name: run for name, run in runs.items() if run.tables}
    return [
        _verdict(runs),
        *shortfalls_in_words(solved, inputs),
        *_grown(solved, builds, adapting, inputs),
        *_costs(solved, table.set_index("scenario"), inputs),
        *_kept_open(solved, builds, inputs),
    ]


def _verdict(runs: Mapping[str, Outcome]) -> str:
    short, untested = falling_short(runs), [name for name, run in runs.items() if not run.tables]
    sound = [name for name in runs if name not in short + untested]
    sentences = [
        f"The plan falls short in {listing(short)}." if short else "",
        f"{'It' if short else 'The plan'} meets all demand and every limit in {listing(sound)}." if sound else "",
        f"The plan could not be tested in {listing(untested)}: see the errors." if untested else "",
    ]
    return " ".join(filter(None, sentences))


def _costs(runs: Mapping[str, Outcome], table: pd.DataFrame, inputs: Inputs) -> Iterator[str]:
    costs = table.loc[[name for name, run in runs.items() if copes(run)], "cost"]
    if costs.nunique() > 1:
        least, most = (f"{money_in_words(costs[name], inputs)} in {name}" for name in (costs.idxmin(), costs.idxmax()))
        yield f"It costs from {least} to {most}."
    elif len(costs):
        yield f"It costs {money_in_words(costs.iloc[0], inputs)} in {listing(list(costs.index))}."

    regrets = table["regret"].dropna()
    if (regrets > 0).any():
        worst = regrets.idxmax()
        amount = money_in_words(regrets[worst], inputs, table["regret_share"][worst])
        yield f"The highest regret is in {worst}, where it costs {amount} more than a plan made for that scenario."
    if none := list(regrets.index[regrets <= 0]):
        yield f"There is no regret in {listing(none)}: a plan made for that scenario costs no less."
    if incomplete := [name for name, run in runs.items() if not copes(run)]:
        yield (
            f"The cost in {listing(incomplete)} is too low to compare, so the regret is not known: the cost puts no "
            "price on a broken limit, or on demand that has no UnmetDemandPenalty."
        )


def _grown(runs: Mapping[str, Outcome], builds: Builds, adapting: Collection[str], inputs: Inputs) -> Iterator[str]:
    """A free technology that serves a demand may stand for load shedding, and so hide a shortage."""
    is_demanded = (inputs["Demand"] + inputs["AnnualDemand"]).total_by("fuel") > 0
    serving = inputs.members_where("technology", (inputs.on("OutputRatio", inputs.outputs) > 0) & is_demanded)
    grown: dict[str, list[str]] = {}
    for technology in (name for name in map(str, serving) if name in adapting):
        of_it = (one for one in builds.capacity if one.table == TECHNOLOGY.new and one.members[-1] == technology)
        planned = sum(builds.capacity[one] for one in of_it)
        for name, run in runs.items():
            new = run.tables[TECHNOLOGY.new]
            if new.loc[new["technology"] == technology, "value"].sum() > 1.01 * planned:
                grown.setdefault(technology, []).append(name)
    if grown:
        scenarios = list(dict.fromkeys(name for names in grown.values() for name in names))
        yield (
            f"In {listing(scenarios)}, demand is served with more of {listing(list(grown))} than the plan has. That "
            "costs nothing to build, so it is not held. If it stands for unserved demand, this is a shortage."
        )


def _kept_open(runs: Mapping[str, Outcome], builds: Builds, inputs: Inputs) -> Iterator[str]:
    """Closures adapt, so a plan may seem to cope only because a plant that it closes is still there."""
    kept = {}
    for name, run in runs.items():
        rows = run.tables[CLOSURES].itertuples(index=False) if CLOSURES in run.tables else ()
        closed = {Decision(CLOSURES, year, tuple(site)): value for year, *site, value in rows}
        open_still = {one: value - closed.get(one, 0) for one, value in builds.closures.items()}
        if noticeable := {one: value for one, value in open_still.items() if value > 1e-6 * builds.closures[one]}:
            kept[name] = max(noticeable.items(), key=lambda item: item[1])
    if kept:
        name = max(kept, key=lambda name: kept[name][1])
        most = f"{in_readable_unit(kept[name][1], inputs.unit('{power}'))} in {name} ({kept[name][0]})"
        yield f"In {listing(list(kept))}, capacity that the plan closes early stays open: up to {most}."
