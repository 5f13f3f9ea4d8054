"""What the input does not have at all. No change of a limit finds that, and it is often the real mistake."""

from collections.abc import Iterator
from dataclasses import dataclass

from esm_xl.data import network
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Position
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.conflicts import Cause
from esm_xl.solving.no_solution.headlines import hours_in_words, worst_places
from esm_xl.solving.no_solution.shortage import RENEWABLE_SHARES, RESERVE, SUPPLY, Shortage
from esm_xl.text.wording import listing

_MOST_TOLD = 3
_NAMED = 4


@dataclass(frozen=True)
class Omission:
    line: str
    sheet: str
    """Where it would be typed."""
    decisive: bool = False
    """Whether it is the likely cause, and not just one way out."""


def find_omissions(cause: Cause, shortages: list[Shortage]) -> list[Omission]:
    """At the worst place of each shortage. The decisive ones come first."""
    inputs = cause.elastic.model.inputs
    found: list[Omission] = []
    for shortage in shortages:
        place = worst_places(inputs, shortage)[0]
        if shortage.sheet == RESERVE:
            found += _credits(inputs, place)
        elif shortage.sheet in RENEWABLE_SHARES:
            found += _renewables(inputs, place)
        elif shortage.parameter == SUPPLY:
            found += _supply(cause, place, shortage.amount.at(place) > 0)
        elif shortage.parameter == "MinAnnualProduction":
            technology = Array.numbering(inputs.axes("technology")) == place["technology"]
            found += _series(inputs, place, technology)
            found += _feedstocks(inputs, place, technology)
    found += _removals(cause)
    found += _projects(cause)
    return sorted(dict.fromkeys(found), key=lambda omission: not omission.decisive)[:_MOST_TOLD]


def _credits(inputs: Inputs, place: Position) -> Iterator[Omission]:
    named = inputs.named(place)
    plants, stores = _makers(inputs, place) & _allowed(inputs, place), _holders(inputs, place)
    firm_plants = plants & _somewhere(inputs["CapacityCredit"], place, "technology")
    firm_stores = stores & _somewhere(inputs["StorageCapacityCredit"], place, "storage")
    firm_but_banned = _makers(inputs, place) & ~plants & _somewhere(inputs["CapacityCredit"], place, "technology")
    if not (firm_plants.any() or firm_stores.any() or firm_but_banned.any()):
        sheets = "CapacityCredit or StorageCapacityCredit" if stores.any() else "CapacityCredit"
        region = named.get("region", named.get("region_group"))
        line = f"Nothing that supplies {named['fuel']} in {region} has a capacity credit: fill in {sheets}."
        yield Omission(line, "CapacityCredit", decisive=True)
        return
    if names := _names(inputs, "technology", plants & ~firm_plants):
        yield Omission(f"With no CapacityCredit, {names} cannot count as firm.", "CapacityCredit")
    if names := _names(inputs, "storage", stores & ~firm_stores):
        yield Omission(f"With no StorageCapacityCredit, {names} cannot count as firm.", "StorageCapacityCredit")


def _renewables(inputs: Inputs, place: Position) -> Iterator[Omission]:
    makers, fuel = _makers(inputs, place), inputs.named(place)["fuel"]
    tagged = makers & (inputs["TagRenewable"] == 1)
    if not tagged.any():
        line = f"Nothing that makes {fuel} is tagged renewable: put 1 on TagRenewable for each technology that is."
        yield Omission(line, "TagRenewable", decisive=True)
        return
    burns_something = _users(inputs, place).any("fuel") | _emits(inputs, place)
    if names := _names(inputs, "technology", makers & ~tagged & ~burns_something):
        yield Omission(f"Not tagged renewable, and so not counted: {names}.", "TagRenewable")
    yield from _series(inputs, place, tagged)
    yield from _feedstocks(inputs, place, tagged)


def _supply(cause: Cause, place: Position, short_hours: Array) -> Iterator[Omission]:
    inputs = cause.elastic.model.inputs
    named = inputs.named(place)
    makers = _makers(inputs, place) & _allowed(inputs, place)
    imported = _imported(inputs, place).at(place) | inputs.given("PurchasePrice").at(place).any()
    # Where the fuel can be brought in, a source that has no series in any region is missed here too.
    anywhere = {index: member for index, member in place.items() if index != "region"}
    idle_everywhere = list(_series(inputs, anywhere, _makers(inputs, place))) if imported else []
    yield from idle_everywhere or _series(inputs, place, makers)
    yield from _feedstocks(inputs, place, makers)

    available = (makers & (inputs["CapacityFactor"].at(place) > 0)).any("technology")
    idle_hours = short_hours & ~available
    if available.any() and idle_hours.any() and not cause.limits_a_total:
        hours = hours_in_words(inputs, idle_hours)
        unstored = "" if _holders(inputs, place).any() else ", and no storage holds it"
        line = f"Nothing in {named['region']} can make {named['fuel']} in {hours}{unstored}."
        yield Omission(line, "CapacityFactor")

    if not imported:
        yield from _route(inputs, place, can_be_made=bool(available.any()))

    emits = _emits(inputs, place)
    if _emission_limits(cause) and makers.any() and not (makers & ~emits).any() and not _has_removals(inputs):
        line = f"Everything that can make {named['fuel']} in {named['region']} emits, and nothing removes emissions."
        yield Omission(line, "EmissionRatio")


def _route(inputs: Inputs, place: Position, can_be_made: bool) -> Iterator[Omission]:
    traded = network.exists(inputs, network.candidate_routes(inputs)).total_by("fuel") > 0
    # Heat that is traded nowhere, in a model that trades power, is not meant to have a route.
    meant_to_be_local = traded.any() and not traded.at(place) and can_be_made
    if len(inputs.members["region"]) > 1 and not meant_to_be_local:
        named = inputs.named(place)
        line = f"No route brings {named['fuel']} to {named['region']}: add one on Links or MaxTradeCapacity."
        yield Omission(line, "MaxTradeCapacity")


def _series(inputs: Inputs, place: Position, technologies: Array) -> Iterator[Omission]:
    """Those of the technologies that never produce, for want of a capacity factor."""
    is_variable = inputs["TagDispatchableTechnology"] == 0
    has_series = inputs.given("CapacityFactor").at(_when_and_where(place)).total_by("technology") > 0
    without = technologies & is_variable & ~has_series
    if names := _names(inputs, "technology", without):
        named = inputs.named(place)
        where = f" in {named['region']}" if "region" in named else ""
        line = f"With no CapacityFactor series{where} for {named['year']}, {names} cannot produce."
        yield Omission(line, "CapacityFactor", decisive=not (technologies & ~without).any())


def _feedstocks(inputs: Inputs, place: Position, technologies: Array) -> Iterator[Omission]:
    """The fuels that the technologies need, and that nothing makes or brings."""
    made = (inputs.on("OutputRatio", inputs.outputs).total_by("fuel") > 0).on(inputs.axes("fuel"))
    bought = inputs.given("PurchasePrice").total_by("fuel") > 0
    starved = _users(inputs, place) & technologies & ~made & ~bought
    if fuels := _names(inputs, "fuel", starved):
        users = _names(inputs, "technology", starved)
        yield Omission(f"Nothing makes {fuels}, so {users} cannot operate: give an OutputRatio for it.", "OutputRatio")


def _removals(cause: Cause) -> Iterator[Omission]:
    if any(limit < 0 for limit in _emission_limits(cause)) and not _has_removals(cause.elastic.model.inputs):
        yield Omission("A limit below 0 needs removals, and no EmissionRatio is negative.", "EmissionRatio")


def _projects(cause: Cause) -> Iterator[Omission]:
    """That a technology is kept to its named plants, or to whole units, is in no cell that could be loosened."""
    model = cause.elastic.model
    inputs, only_projects = model.inputs, model.system.technologies.projects.only_these
    if names := _names(inputs, "technology", only_projects.pick(cause.rows)):
        yield Omission(f"No more {names} can be built than Plants lists: add a candidate there.", "Plants")
    whole_units = inputs.given("UnitSize") & cause.is_about("technology")
    if names := _names(inputs, "technology", whole_units):
        yield Omission(f"{names} is built only in whole units of its UnitSize.", "UnitSize")


def _emission_limits(cause: Cause) -> list[float]:
    return [limit.value for limit in cause.involved if "{emission}" in declaration(limit.parameter).unit]


def _has_removals(inputs: Inputs) -> bool:
    return bool((inputs.on("EmissionRatio", inputs.modes) < 0).any())


def _makers(inputs: Inputs, place: Position) -> Array:
    """By technology, whether it makes the fuel."""
    return inputs.on("OutputRatio", inputs.outputs).at(place).total_by("technology") > 0


def _holders(inputs: Inputs, place: Position) -> Array:
    """By storage, whether it holds the fuel."""
    return inputs.on("StorageDischargeEfficiency", inputs.holdings).at(place).total_by("storage") > 0


def _users(inputs: Inputs, place: Position) -> Array:
    """By technology and fuel, whether the one needs the other."""
    return inputs.on("InputRatio", inputs.feedstocks).at(_when_and_where(place)).total_by("technology", "fuel") > 0


def _allowed(inputs: Inputs, place: Position) -> Array:
    """By technology, whether it may stand there."""
    return _somewhere(inputs["MaxCapacity"].where(inputs.may_stand("technology")), place, "technology")


def _emits(inputs: Inputs, place: Position) -> Array:
    """By technology."""
    return _somewhere(inputs.on("EmissionRatio", inputs.modes) > 0, _when_and_where(place), "technology")


def _somewhere(values: Array, place: Position, index: str) -> Array:
    """By member, whether a value is above 0 there. For a group of regions, any region will do."""
    return values.at(place).total_by(index) > 0


def _imported(inputs: Inputs, place: Position) -> Array:
    """By fuel, whether a route leads to the region."""
    exists = network.exists(inputs, network.candidate_routes(inputs))
    return exists.at({"year": place["year"], "to_region": place["region"]}).total_by("fuel") > 0


def _when_and_where(place: Position) -> Position:
    return {index: place[index] for index in ("year", "region") if index in place}


def _names(inputs: Inputs, index: str, where: Array) -> str:
    return listing(inputs.members_where(index, where), _NAMED)
