"""Storage and reservoirs: their levels from hour to hour, and along the Calendar."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array, Axis, elementwise
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.results.audit.flows import ROUNDING


@audits("StorageDischargeEfficiency")
def storage(evidence: Evidence) -> Iterator[Finding]:
    inputs, power = evidence.inputs, evidence.usual_power
    charge, discharge, level = evidence["StorageCharge"], evidence["StorageDischarge"], evidence["StorageLevel"]
    capacity, size = evidence["AccumulatedStorageEnergyCapacity"], _size_of(evidence, level)
    yield evidence.at_most("Storage power", elementwise.maximum(charge, discharge), evidence.storage_power, power)
    yield evidence.at_most("Storage level within capacity", level - capacity, 0, size)

    run = inputs.run.to_numpy("hour")
    last_of_run = np.searchsorted(run, run, side="right") - 1
    half_full = inputs.settings["StorageBoundary"] == "half"
    seasonal, starts = evidence["TagSeasonalStorage"] == 1, evidence["SeasonalStorageLevel"]
    by_boundary = capacity / 2 if half_full else level.take("hour", last_of_run)
    before = _before(evidence, level, by_boundary.where(~seasonal, _first_start(evidence, starts)))
    change = level - before * evidence["StorageLosses"] ** inputs.duration
    inflow = charge * evidence["StorageChargeEfficiency"] - discharge / evidence["StorageDischargeEfficiency"]
    yield evidence.equal("Storage level from hour to hour", change, inflow * inputs.duration, size)
    if half_full:
        closes_run = Array(inputs.run.axes, np.arange(len(run)) == last_of_run)
        yield evidence.equal("Storage ends half full", level - capacity / 2, 0, size, where=closes_run & ~seasonal)
    if seasonal.any():
        kept = evidence["StorageLosses"]
        yield _along_calendar(evidence, "Storage along the calendar", level, starts, kept, capacity, seasonal)


@audits("Inflow")
def reservoirs(evidence: Evidence) -> Iterator[Finding]:
    inputs, dams = evidence.inputs, evidence.inputs.dams
    level, starts = evidence["ReservoirLevel"].only(dams), evidence["SeasonalReservoirLevel"].only(dams)
    capacity = evidence["AccumulatedCapacity"].only(dams)
    inflow = capacity * evidence["Inflow"].only(dams).filled(0)
    yield evidence.equal("Inflow", evidence["ReservoirInflow"].only(dams), inflow, evidence.usual_power)

    per_capacity = evidence.load_per_capacity.where(evidence.load_per_capacity > 0, np.inf)
    turbined = (evidence.load / per_capacity).total_by("year", "region", "technology", "hour").only(dams)
    change = level - _before(evidence, level, _first_start(evidence, starts))
    net_inflow = (inflow - turbined - evidence["Spill"].only(dams)) * inputs.duration
    size = _size_of(evidence, level) + inflow * inputs.duration
    yield evidence.equal("Reservoir level from hour to hour", change, net_inflow, size)
    most = capacity * evidence["ReservoirHours"].only(dams)
    yield _along_calendar(evidence, "Reservoir along the calendar", level, starts, Array.of(1.0), most, Array.of(True))


def _size_of(evidence: Evidence, level: Array) -> Array:
    """A level counts as a size only up to a year's energy, or a storage of "no limit" could make energy unseen."""
    return evidence.usual_power + 100 * elementwise.minimum(level, evidence.usual_energy) + ROUNDING * level


def _before(evidence: Evidence, level: Array, opening_level: Array) -> Array:
    run = evidence.inputs.run.to_numpy("hour")
    hours = np.arange(len(run))
    opens_run = Array(evidence.inputs.run.axes, hours == np.searchsorted(run, run))
    return level.take("hour", hours - 1).where(~opens_run, opening_level)


def _first_start(evidence: Evidence, starts: Array) -> Array:
    """For each hour, the level at which the Calendar first enters its period. The hourly tables show that repeat."""
    inputs = evidence.inputs
    first_row = {period: row for row, period in reversed(list(enumerate(inputs.calendar.periods.tolist())))}
    rows = np.array([first_row[period] for period in inputs.run.values.tolist()])
    return starts.take("calendar", rows, inputs.axes("hour")[0])


def _along_calendar(
    evidence: Evidence, rule: str, level: Array, starts: Array, kept: Array, capacity: Array, where: Array
) -> Finding:
    """Each row leads to the next, and every hour of each row's first and last repeat is within the store."""
    inputs, calendar = evidence.inputs, evidence.inputs.calendar
    run, duration = inputs.run.to_numpy("hour"), inputs.duration.to_numpy("hour")
    hours_of = [np.flatnonzero(run == period) for period in range(run.max() + 1)]
    gone = Array(inputs.axes("hour"), np.concatenate([np.cumsum(duration[hours]) for hours in hours_of]))
    from_flows = level - _first_start(evidence, starts) * kept**gone

    (rows,) = inputs.axes("calendar")
    last_hours = np.array([hours_of[period][-1] for period in calendar.periods])
    gain, share = from_flows.take("hour", last_hours, rows), kept ** gone.take("hour", last_hours, rows)

    def after(repeats: Array) -> Array:
        geometric = (1 - share**repeats) / (1 - share).where(share < 1, 1)
        return starts * share**repeats + gain * geometric.where(share < 1, repeats)

    repeats = Array((rows,), calendar.repeats)
    size = _size_of(evidence, elementwise.maximum(starts.max("calendar"), level.max("hour")))
    following = starts.take("calendar", np.roll(np.arange(len(rows)), -1))
    findings = [evidence.equal(rule, following - after(repeats), 0, size, where=where)]

    hours = [hours_of[period] for period in calendar.periods]
    members = {"calendar": np.repeat(np.arange(len(rows)), list(map(len, hours))), "hour": np.concatenate(hours)}
    year_through = Axis(members, inputs.sizes(*members))
    for start in (starts, after(elementwise.maximum(repeats - 1, 0))):
        reached = start * kept ** gone.on((year_through,)) + from_flows
        findings.append(evidence.at_most(rule, -reached, 0, size, where=where))
        findings.append(evidence.at_most(rule, reached - capacity, 0, size, where=where))
    return worst(findings)
