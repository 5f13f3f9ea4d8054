"""What the sheets of one workbook are written from: its model's tables, format, labels, members and groups."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.schema import SET_OF_INDEX, SETTINGS
from esm_xl.schema.declarations import Parameter
from esm_xl.schema.fields import TOTAL
from esm_xl.schema.records import GROUPS


@dataclass(frozen=True)
class Contents:
    document: Document
    version: int
    sheets: set[str]
    """Those that the workbook gets."""

    def table(self, name: str) -> Table | None:
        return self.document.tables.get(name)

    @cached_property
    def settings(self) -> dict[str, object]:
        """Those of Base."""
        settings: dict[str, object] = {name: declared.default for name, declared in SETTINGS.items()}
        if table := self.table("Settings"):
            rows = table.rows[table.rows["scenario"].isna()] if "scenario" in table.rows else table.rows
            typed = zip(rows["setting"], rows["value"], strict=True)
            settings |= {name: value for name, value in typed if value is not None}
        return settings

    @cached_property
    def members(self) -> dict[str, list[object]]:
        """By index, with those that are switched off."""
        found = {}
        for index, declared in SET_OF_INDEX.items():
            table = self.table(declared.name)
            found[index] = _distinct(table.rows[declared.index].dropna()) if table else []
        return found

    def groups(self, index: str) -> list[object]:
        table = self.table(GROUPS.name)
        if table is None or index not in table.rows:
            return []
        return _distinct(table.rows[[GROUPS.index, index]].dropna()[GROUPS.index])

    def homes(self, index: str) -> dict[str, str]:
        """The home_region of each technology or storage that has one, both as matching keys."""
        table = self.table(SET_OF_INDEX[index].name)
        if table is None or "home_region" not in table.rows or "home_region" in table.own_columns:
            return {}
        pairs = table.rows[[index, "home_region"]].dropna().to_numpy()
        return {names.key(member): names.key(region) for member, region in pairs}

    def sums(self, declared: Parameter) -> tuple[str, ...]:
        """The indices in which the sheet takes groups and Total."""
        return declared.sums if self.version >= GROUPS.since else ()

    def is_member(self, index: str, name: object) -> bool:
        return names.key(name) in map(names.key, self.members[index])

    def sum_names(self, index: str) -> list[object]:
        """Total and the groups. A member that is called Total wins."""
        return [*([] if self.is_member(index, TOTAL) else [TOTAL]), *self.groups(index)]


def _distinct(members: Iterable[object]) -> list[object]:
    return list({names.key(member): member for member in members}.values())
