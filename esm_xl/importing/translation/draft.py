"""What the steps of a translation share."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property, partial

import numpy as np

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import Key, SourceModel
from esm_xl.importing.sources import unused_name
from esm_xl.importing.translation.compaction import Series, is_constant, with_stars
from esm_xl.importing.translation.log import Log
from esm_xl.importing.translation.sheets import Row, Sheets
from esm_xl.importing.translation.site import Site
from esm_xl.schema import PARAMETERS
from esm_xl.schema.fields import TOTAL

HOURS_IN_A_YEAR = 8760


class Draft:
    def __init__(self, model: SourceModel) -> None:
        self.model = model
        self.regions = model.sets["REGION"]
        self.years: list[int] = model.years.tolist()
        self.sheets = Sheets(self.years)
        self.log = Log(list(model.warnings))
        self.sites: list[Site] = []
        self.hours: list[str] = []
        self.added_fuels: dict[str, str] = {}
        """Each with what it is for."""

    @property
    def has_modes(self) -> bool:
        return len(self.model.sets["MODE_OF_OPERATION"]) > 1

    @cached_property
    def sites_by_name(self) -> dict[str, list[Site]]:
        """Only once the sites in use are known."""
        found = defaultdict(list)
        for site in self.sites:
            found[site.name].append(site)
        return dict(found)

    def sites_in(self, region: str) -> list[Site]:
        return [site for site in self.sites if site.region == region]

    def add_fuel(self, wanted_name: str, purpose: str) -> str:
        name = unused_name(wanted_name, set(map(names.key, [*self.model.sets["FUEL"], *self.added_fuels])))
        self.added_fuels[name] = purpose
        return name

    def of_sites(self, parameter: str) -> dict[Key, Floats]:
        """By region and the technology's name in the workbook."""
        return {(site.region, site.name): self.model[parameter].over_years(*site.key) for site in self.sites}

    def in_region(self, text: str, region: str) -> str:
        """Names the region only where there are several."""
        return f"{text} in {region}" if len(self.regions) > 1 else text

    def term_columns(self, region: str, **others: object) -> Row:
        """For LimitTerms, where an empty cell is all members."""
        columns = {"region": region if len(self.regions) > 1 else None, **others}
        return columns if self.has_modes else columns | {"mode": None}

    def put(
        self, sheet: str, source: str, indices: str, series: Series, usual: float | None = None,
        starred: Iterable[str] = ("hour", "mode", "region", "technology"), total: bool = False,
    ) -> None:  # fmt: skip
        """Writes series by these indices in as few rows as say the same. `source` names where they came from.

        `usual` is the source's default. It becomes the row of * where some series has it.
        With `total`, each series is one value for all years together.
        """
        index_names, declared = indices.split(), PARAMETERS[sheet]
        for index in (index for index in starred if index in index_names):
            series = with_stars(series, index_names.index(index), partial(self._members, index, index_names))
        implied = 1.0 if sheet == "CapacityFactor" else declared.default
        if usual is not None and usual != implied and any(is_constant(values, usual) for values in series.values()):
            implied = usual
            rows = {(EVERY,) * len(index_names): np.full(len(self.years), usual)}
        else:
            rows = {}
        has_series = {key[:-1] for key, values in series.items() if not is_constant(values, implied)}
        for key, values in series.items():
            # A series over the hours is written whole, or not at all.
            if key[:-1] in has_series if "hour" in index_names else not is_constant(values, implied):
                rows[key] = values
        for key, values in rows.items():
            self._write(sheet, dict(zip(index_names, key, strict=True)), values, implied, total)
        if rows:
            self.log.became(source, f"{sheet}, in the column Total" if total else sheet)

    def _write(self, sheet: str, members: dict[str, str], values: Floats, implied: float, total: bool) -> None:
        if not self.has_modes:
            members.pop("mode", None)
        if total:
            self.sheets.add(sheet, year=TOTAL, **members, value=float(values[0]))
        elif "year" not in PARAMETERS[sheet].indices:
            self.sheets.add(sheet, **members, value=float(values[0]))
        elif sheet == "MinNewCapacity":  # Under *, it looks like one project that is built again by mistake.
            for place in np.flatnonzero(values):
                self.sheets.add(sheet, year=self.years[place], **members, value=float(values[place]))
        else:
            # A cost or a ratio that is missing in some years looks like a slip. A limit or a capacity does not.
            may_have_gaps = PARAMETERS[sheet].interpolation != "flat" and "hour" not in members
            is_the_default_row = is_constant(values, implied)
            left_out = implied if may_have_gaps and not is_the_default_row else np.nan
            self.sheets.add_series(sheet, values, left_out, **members)

    def _members(self, index: str, index_names: list[str], key: Key) -> Collection[str]:
        """Those that a * would stand for in this row."""
        named = dict(zip(index_names, key, strict=True))
        sites = self.sites_by_name.get(named.get("technology", ""), [])
        if index == "mode":
            return {mode for site in sites for mode in site.modes}
        if index == "region":
            return [sites[0].region] if len(sites) == 1 else self.regions
        return self.hours if index == "hour" else self.sites_by_name
