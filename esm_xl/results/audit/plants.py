"""Named plants, homes, unit sizes and early retirement."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array, elementwise
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst


@audits("PlantCapacity")
def projects(evidence: Evidence) -> Iterator[Finding]:
    inputs, power = evidence.inputs, evidence.usual_power
    built, by_plant = evidence["Projects"], evidence["Projects"].total_by("year", "plant")
    years = inputs.years.to_numpy("year")
    capacities, chosen = evidence["PlantCapacity"].to_numpy("plant"), by_plant.to_numpy("year", "plant")
    expected = np.zeros(chosen.shape)
    for place, plant in enumerate(inputs.plants):
        open_years = np.flatnonzero(years >= (plant.start or 0))
        if plant.status == "committed":
            expected[open_years[:1], place] = capacities[place]
        elif plant.status == "candidate" and chosen[open_years, place].any():
            expected[open_years[chosen[open_years, place].argmax()], place] = capacities[place]
    allowed = Array(inputs.axes("year", "plant"), expected)
    yield evidence.equal("Projects are whole, built once and on time", by_plant, allowed, power)

    new = evidence["NewCapacity"]
    from_projects = built.sum("plant").on(new.axes)
    has_cost = inputs.given("InvestmentCost").any("year", "region").to_numpy("technology")
    closed_to_others = np.zeros(len(has_cost), dtype=bool)
    for plant in inputs.plants:
        closed_to_others[plant.technology] |= plant.status == "candidate" or not has_cost[plant.technology]
    only_projects = Array(inputs.axes("technology"), closed_to_others)
    rule = "New capacity holds the projects"
    yield worst(
        [
            evidence.at_most(rule, from_projects, new, power),
            evidence.equal(rule, from_projects, new, power, where=only_projects),
        ]
    )


@audits("UnitSize")
def whole_units(evidence: Evidence) -> Iterator[Finding]:
    new, size = evidence["NewCapacity"], evidence["UnitSize"].filled(1)
    nearest = Array(new.axes, np.round((new / size).on(new.axes).values)) * size
    yield evidence.equal("UnitSize", new, nearest, size, where=evidence.inputs.given("UnitSize"))


@audits()
def closures(evidence: Evidence) -> Iterator[Finding]:
    if not evidence.has_format_2:
        return
    rule, power, existing = "TagRetirable", evidence.usual_power, evidence.existing_capacity
    kept = existing - evidence["RetiredCapacity"]
    year_before = np.maximum(np.arange(len(evidence.inputs.members["year"])) - 1, 0)
    added = elementwise.maximum(existing - existing.take("year", year_before), 0)
    yield worst(
        [
            evidence.at_most(rule, evidence["RetiredCapacity"], existing.where(evidence[rule] == 1), power),
            evidence.at_most(rule, kept, kept.take("year", year_before) + added, power),
        ]
    )
