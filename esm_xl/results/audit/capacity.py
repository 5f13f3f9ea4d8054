"""What stands in each year, and that the tables name nothing which cannot exist."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.assets import ASSET_KINDS, STORAGE, STORAGE_POWER, TECHNOLOGY, AssetKind
from esm_xl.schema.results import RESULT_TABLES


def kinds_in(evidence: Evidence) -> list[AssetKind]:
    return [kind for kind in ASSET_KINDS if evidence.inputs.members[kind.index]]


def of_each_asset(evidence: Evidence, kind: AssetKind, table: str) -> Array:
    """A storage's capacity is summed over the fuels that it holds."""
    return evidence[table].sum("fuel") if kind is STORAGE else evidence[table]


def still_within_life(evidence: Evidence, built: Array, life: Array | float) -> Array:
    """In each year, the sum of what was built then or earlier, and has not come to the end of its life."""
    years = evidence.inputs.years
    total = Array.of(0.0)
    for place, year_built in enumerate(years.to_numpy("year").tolist()):
        alive = (years >= year_built) & (years < life + year_built)
        total = built.at({"year": place}) * alive + total
    return total


@audits()
def rows_exist(evidence: Evidence) -> Iterator[Finding]:
    rule = "Rows name only what exists"
    for name, table in evidence.tables.items():
        indices = RESULT_TABLES[name].indices_shown(evidence.inputs.lists)
        if (
            len(table)
            and set(indices) <= {*SET_OF_INDEX, "plant", "calendar"}
            and len(strays := evidence.stray_rows(name))
        ):
            members = table[list(indices)].iloc[strays[0]]
            yield Finding(rule, len(strays), np.inf, f"{name}: {', '.join(map(str, members))}")
            return
    yield Finding(rule)


@audits()
def capacities(evidence: Evidence) -> Iterator[Finding]:
    for kind in kinds_in(evidence):
        lasts_for_ever = kind is STORAGE and evidence.inputs.settings["StorageRetirement"] == "no"
        life = np.inf if lasts_for_ever else evidence[kind.life]
        existing = evidence[kind.residual]
        if kind is TECHNOLOGY:
            existing = evidence.existing_capacity - evidence["RetiredCapacity"]
        standing = existing + still_within_life(evidence, evidence[kind.new], life)
        yield evidence.equal(kind.accumulated, evidence[kind.accumulated], standing, evidence.usual_power)
        yield evidence.below(kind.maximum, evidence[kind.accumulated], evidence.usual_power)
        if kind is STORAGE and evidence.has_format_2:
            yield _storage_power(evidence, life)
        if kind.index in evidence.inputs.homes and (abroad := ~evidence.inputs.may_stand(kind.index)).any():
            yield evidence.at_most(f"Each {kind.index} is at home", standing.where(abroad), 0, evidence.usual_power)


def _storage_power(evidence: Evidence, life: Array | float) -> Finding:
    rule, power, size = STORAGE_POWER.accumulated, evidence[STORAGE_POWER.accumulated], evidence.usual_power
    own = evidence.inputs.given(STORAGE_POWER.investment).any("year", "region")
    standing = evidence[STORAGE_POWER.residual] + still_within_life(evidence, evidence[STORAGE_POWER.new], life)
    by_ratio = evidence[STORAGE.accumulated] / evidence["E2PRatio"]
    return worst(
        [
            evidence.equal(rule, power, standing.where(own, by_ratio), size),
            evidence.equal(rule, evidence[STORAGE_POWER.new], 0, size, where=~own),
            evidence.at_most(rule, power, by_ratio, size, where=evidence.inputs.given("E2PRatio")),
        ]
    )
