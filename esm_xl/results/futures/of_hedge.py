"""The hedged plan beside the plans made for one scenario each: in tables, and in sentences."""

from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np
import pandas as pd

from esm_xl.data.builds import BUILT_KINDS, PROJECTS
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.verdicts import gap_of
from esm_xl.results.futures.coping import copes, money_in_words, more_than, shortfalls_in_words
from esm_xl.results.tidy import stacked
from esm_xl.schema.assets import LINK, STORAGE, STORAGE_POWER, TECHNOLOGY
from esm_xl.solving.futures import Commitment
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import figure, listing

HEDGED, HINDSIGHT = "Hedged plan", "Perfect foresight"

_KINDS = {
    TECHNOLOGY: ("technology", "{power}"),
    STORAGE: ("storage", "{energy}"),
    STORAGE_POWER: ("storage power", "{rate}"),
    LINK: ("link", "{rate}"),
}
_NAMED = 4

Runs = Mapping[str, Outcome]
"""By scenario."""


def plan_for(scenario: str) -> str:
    return f"Plan for {scenario}"


def plans_table(plans: Mapping[str, Runs], probabilities: Mapping[str, float]) -> pd.DataFrame:
    """A plan has no expected cost if it does not cope with a scenario that has a probability. HEDGED is the first."""
    likely = {name: probability for name, probability in probabilities.items() if probability > 0}
    rows = []
    for plan, runs in plans.items():
        fails = [name for name in likely if runs[name].status != "stopped" and not copes(runs[name])]
        costs = np.array([runs[name].objective if copes(runs[name]) else None for name in likely], dtype=float)
        expected = float(costs @ list(likely.values()))
        rows.append({"plan": plan, "expected_cost": expected, "highest_cost": costs.max(), "fails_in": listing(fails)})
    table = pd.DataFrame(rows)
    hedged = table["expected_cost"].iloc[0]
    table.insert(2, "above_hedge", [more_than(cost, hedged) for cost in table["expected_cost"]])
    table.insert(3, "above_hedge_share", table["above_hedge"] / (abs(hedged) or np.nan))
    return table


def choices_table(plans: Mapping[str, Outcome], commitment: Commitment, inputs: Inputs) -> pd.DataFrame:
    """What each plan builds up to the year of the commitment, over all regions. It has a column for each plan."""
    parts = []
    for kind in BUILT_KINDS:
        decided = inputs.members_where(kind.index, commitment.is_decided(inputs, kind))
        totals = {}
        for plan, outcome in plans.items():
            rows = outcome.tables.get(kind.new, pd.DataFrame(columns=["year", kind.index, "value"]))
            totals[plan] = rows[rows["year"] <= commitment.until].groupby(kind.index)["value"].sum()
        built = pd.DataFrame(totals, dtype=float).reindex(decided).fillna(0)
        built = built[built.any(axis=1)].rename_axis("name").reset_index()
        built.insert(0, "kind", _KINDS[kind][0])
        built.insert(2, "unit", inputs.unit(_KINDS[kind][1]))
        parts.append(built)
    return stacked(parts)


def hedge_findings(outcome: Outcome, last_shared: int, inputs: Inputs) -> list[str]:
    """The verdict comes first."""
    plans = outcome.tables["Plans"].set_index("plan")
    throughout = last_shared == inputs.members["year"][-1]
    same = f"builds the same in every scenario{_apart_from_commitments(outcome, last_shared)}"
    shared = f"It {same}." if throughout else f"Up to {last_shared}, it {same}. Later builds adapt."
    if outcome.objective is not None and outcome.lower_bound is not None and outcome.status != "optimal":
        gap = figure(100 * gap_of(outcome.objective, outcome.lower_bound), 2)
        shared += f" No plan has an expected cost that is more than {gap}% lower."
    return [
        f"The hedged plan has an expected cost of {money_in_words(plans['expected_cost'][HEDGED], inputs)}. {shared}",
        *_savings(plans.drop([HEDGED, HINDSIGHT]), inputs),
        *_foresight(plans.loc[HINDSIGHT], inputs),
        *_choices(outcome.tables["Choices"], "" if throughout else f" up to {last_shared}"),
        *shortfalls_in_words(outcome.runs, inputs),
    ]


def _apart_from_commitments(outcome: Outcome, last_shared: int) -> str:
    likely = outcome.tables["Scenarios"].query("probability > 0")["scenario"]
    tables = (outcome.runs[name].tables[PROJECTS] for name in likely if PROJECTS in outcome.runs[name].tables)
    built = {frozenset(rows[rows["year"] <= last_shared].itertuples(index=False, name=None)) for rows in tables}
    return ", apart from plants that the scenarios list differently" if len(built) > 1 else ""


def _savings(single: pd.DataFrame, inputs: Inputs) -> Iterator[str]:
    costed = single.dropna(subset="expected_cost").sort_values("expected_cost", kind="stable")
    savings = [
        f"{money_in_words(row.above_hedge, inputs, row.above_hedge_share)} against the {_in_a_sentence(row.Index)}"
        for row in costed[costed["above_hedge"] > 0].itertuples()
    ]
    if len(savings) > _NAMED:
        yield f"Hedging saves from {savings[0]} to {savings[-1]}."
    elif savings:
        yield f"Hedging saves {listing(savings)}."
    if as_good := [_in_a_sentence(plan) for plan in costed.index[costed["above_hedge"] <= 0]]:
        yield f"Hedging saves nothing against the {listing(as_good, last='or')}."
    failing = single[single["fails_in"] != ""]
    for scenarios, plans in islice(failing.groupby("fails_in", sort=False), _NAMED):
        named = listing([_in_a_sentence(plan) for plan in plans.index], _NAMED)
        yield f"The {named} cannot meet the demand or the limits of {scenarios}. The hedged plan can."


def _in_a_sentence(plan: object) -> str:
    return str(plan).replace("Plan", "plan", 1)


def _foresight(hindsight: pd.Series, inputs: Inputs) -> Iterator[str]:
    if hindsight["above_hedge"] < 0:
        amount = money_in_words(-hindsight["above_hedge"], inputs, -hindsight["above_hedge_share"])
        yield f"Perfect foresight would save {amount}. That is the most to pay for knowing which scenario will come."
    elif hindsight["above_hedge"] >= 0:
        yield "Perfect foresight would save nothing: one plan is the best in every scenario."


def _choices(choices: pd.DataFrame, when: str) -> Iterator[str]:
    single = choices.drop(columns=["kind", "name", "unit", HEDGED])
    if single.shape[1] < 2:
        return
    least, most = single.min(axis=1), single.max(axis=1)
    labels = choices["name"].where(choices["kind"] != _KINDS[STORAGE_POWER][0], choices["name"] + " power")

    def words(row: int, amount: float) -> str:
        return in_readable_unit(amount, choices["unit"][row])

    def largest(sizes: pd.Series) -> list[int]:
        """Technologies first, since other kinds have other units."""
        order = choices.assign(size=sizes, other=choices["kind"] != "technology").loc[sizes.index]
        return list(order.sort_values(["other", "size"], ascending=[True, False]).index)

    if safe := [f"{words(row, least[row])} of {labels[row]}" for row in largest(least[least > 0])]:
        yield f"Safe choices: every scenario's own plan builds at least {listing(safe, _NAMED)}{when}."
    spread = (most - least)[most - least > 0.01 * most]
    if open_choices := [
        f"{labels[row]} ({words(row, least[row])} to {words(row, most[row])}; "
        f"hedged {words(row, choices[HEDGED][row])})"
        for row in largest(spread)
    ]:
        yield f"Choices that depend on the scenario: {listing(open_choices, _NAMED)}."
