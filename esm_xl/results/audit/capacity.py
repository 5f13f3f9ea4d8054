"""What stands in each year, and that the tables name nothing which cannot exist."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding
from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.assets import ASSET_KINDS, STORAGE, AssetKind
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
    for name, declared in RESULT_TABLES.items():
        if set(declared.indices) <= set(SET_OF_INDEX) and len(strays := evidence.stray_rows(name)):
            members = evidence.tables[name][list(declared.indices)].iloc[strays[0]]
            yield Finding(rule, len(strays), np.inf, f"{name}: {', '.join(map(str, members))}")
            return
    yield Finding(rule)


@audits()
def capacities(evidence: Evidence) -> Iterator[Finding]:
    for kind in kinds_in(evidence):
        lasts_for_ever = kind is STORAGE and evidence.inputs.settings["StorageRetirement"] == "no"
        life = np.inf if lasts_for_ever else evidence[kind.life]
        standing = evidence[kind.residual] + still_within_life(evidence, evidence[kind.new], life)
        yield evidence.equal(kind.accumulated, evidence[kind.accumulated], standing, evidence.usual_power)
        total = of_each_asset(evidence, kind, kind.accumulated)
        yield evidence.at_most(kind.maximum, total, evidence[kind.maximum], evidence.usual_power)
