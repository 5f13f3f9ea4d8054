"""In how many of a sweep's plans each project and each technology is built."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from esm_xl.results.study import Study
from esm_xl.results.sweeps.measures import costless_technologies

_DUST = 1e-6
"""Of a plan's largest new capacity."""


@dataclass(frozen=True)
class Build:
    name: str
    kind: str
    """project or technology."""
    years: pd.Series
    """By run with a plan, the year in which it is first built; NaN if it is not."""

    @property
    def count(self) -> int:
        return int(self.years.count())

    @property
    def share(self) -> float:
        return self.count / len(self.years)


def builds_of(study: Study) -> list[Build]:
    """Candidate projects, and the technologies whose capacity has a cost. The most often built come first."""
    if not study.plans:
        return []
    inputs, free = study.inputs, costless_technologies(study.inputs)
    candidates = [plant.name for plant in inputs.plants if plant.status == "candidate"]
    technologies = [str(name) for name in inputs.members["technology"] if name not in free]
    new = study.outcome.tables["NewCapacity"]
    new = new[~new["technology"].isin(free)]
    new = new[new["value"] > _DUST * new.groupby("run")["value"].transform("max")]
    projects = study.outcome.tables.get("Projects", pd.DataFrame(columns=["run", "plant", "year"]))
    builds = [
        *_builds(study, "project", candidates, projects, "plant"),
        *_builds(study, "technology", technologies, new, "technology"),
    ]
    return sorted(builds, key=lambda build: (build.kind, -build.count))


def builds_table(builds: list[Build]) -> pd.DataFrame:
    rows = [(one.name, one.kind, one.count, one.share, one.years.min(), one.years.max()) for one in builds]
    table = pd.DataFrame(rows, columns=["name", "kind", "runs", "share", "earliest", "latest"])
    return table.astype({"earliest": "Int64", "latest": "Int64"})


def _builds(study: Study, kind: str, names: list[str], rows: pd.DataFrame, index: str) -> Iterator[Build]:
    for name in names:
        first_years = rows[rows[index].astype(str) == name].groupby("run")["year"].min()
        yield Build(name, kind, first_years.astype(float).reindex(list(study.plans)))
