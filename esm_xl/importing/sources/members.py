"""The members of the sets, under names that a workbook can tell apart."""

from collections.abc import Iterable

import numpy as np

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.importing.places import Where, refuse
from esm_xl.importing.sources.given import GivenSet, as_number
from esm_xl.importing.vocabulary import REQUIRED_SETS, SET_ALIASES, SETS
from esm_xl.text.wording import listing, quoted

_LAST_YEAR = 9999


class Members:
    def __init__(self, given: Iterable[GivenSet]) -> None:
        self.renamed: dict[str, str] = {}
        self._names: dict[str, dict[str | float, str]] = {name: {} for name in SETS}
        """By set, each member's name in the workbook: by its spelling in the source, and by its number if it is one."""
        seen: dict[str, Where] = {}
        for listed in given:
            name = SET_ALIASES.get(listed.name, listed.name)
            if name in seen:
                refuse(listed.where, "osemosys-data", f"{name} is given again, after {seen[name]}. Keep one of them.")
            if name in SETS:
                seen[name] = listed.where
                self._add(name, listed)
        if missing := [name for name in REQUIRED_SETS if not self._names[name]]:
            message = f"An OSeMOSYS model needs members of {listing(missing, 6)}, and this one has none. Add them."
            refuse(seen.get(missing[0]), "osemosys-data" if seen else "not-osemosys", message)
        self.sets = {name: list(dict.fromkeys(found.values())) for name, found in self._names.items()}
        self.sets["YEAR"].sort(key=int)
        self.years = np.array(list(map(int, self.sets["YEAR"])))

    def find(self, set_name: str, typed: str) -> str | None:
        """In MathProg, 1, 01 and 1.0 are the same member."""
        known = self._names[set_name]
        if typed in known:
            return known[typed]
        number = as_number(typed)
        return None if number is None else known.get(number)

    def _add(self, set_name: str, listed: GivenSet) -> None:
        taken = {EVERY, ""}
        for typed, where in listed.members:
            if self.find(set_name, typed) is not None:
                continue
            name = _year(typed, where) if set_name == "YEAR" else unused_name(typed, taken)
            if name != typed and set_name != "YEAR":
                self.renamed[f"{typed} ({set_name})"] = name
            self._names[set_name][typed] = name
            if (number := as_number(typed)) is not None:
                self._names[set_name][number] = name


def unused_name(wanted: str, taken: set[str]) -> str:
    """A workbook does not tell names apart by their case, so a second such name is numbered. Adds it to `taken`."""
    name, count = wanted, 1
    while names.key(name) in taken:
        count += 1
        name = f"{wanted} ({count})"
    taken.add(names.key(name))
    return name


def _year(typed: str, where: Where) -> str:
    number = as_number(typed)
    if number is None or not number.is_integer() or not 0 <= number <= _LAST_YEAR:
        refuse(where, "osemosys-data", f"{quoted(typed)} is no year. Type a whole number, such as 2030.")
    return str(int(number))
