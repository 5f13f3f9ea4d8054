"""What is built, when and where, and what closes."""

from collections.abc import Iterator, Sequence

from esm_xl.results import Briefing, Change, by_technology
from esm_xl.text.wording import listing, per_cent
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.lines import Line
from esm_xl.writing.report.pages import Charts, Note, Part, Title
from esm_xl.writing.report.year_table import YearTable, with_total

_MOST_LINES = 30
_IN_TYPED_UNIT_LONGER = 10
"""A project is known by its 120 MW, so these tables turn to GW later than the others."""
_STATUS = {
    "chosen": "chosen",
    "committed": "committed",
    "existing": "paid for already",
    "early": "closed early",
}


def building(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    unit, several_regions = report.inputs.unit, len(report.inputs.members["region"]) > 1

    def table(title: str, changes: Sequence[Change], in_unit: str) -> YearTable:
        lines = [
            Line(_label(change), in_unit, change.amounts, note=_where(change) if several_regions else "")
            for change in changes
        ]
        where = "Where" if any(line.note for line in lines) else ""
        size = sum(change.amounts.sum() for change in changes) / _IN_TYPED_UNIT_LONGER
        return YearTable(title, with_total(lines, most=_MOST_LINES), by_period=True, note_title=where, size=size)

    yield Title("What is built, and what closes")
    tables = []
    for fuel, supply in report.supplies.items():
        changes = {f"{fuel} capacity added": supply.opened, f"{fuel} capacity closed": supply.closed}
        if fuel == report.main_fuel:
            yield Charts([drawing.figure(title, unit("{power}"), by_technology(own)) for title, own in changes.items()])
        tables += [table(title, own, unit("{power}")) for title, own in changes.items()]
    for noun, (built, closed), in_unit in (("Storage", report.storage, "{energy}"), ("Links", report.links, "{rate}")):
        tables += [table(f"{noun} added", built, unit(in_unit)), table(f"{noun} closed", closed, unit(in_unit))]
    if not any(one.lines for one in tables):
        yield Note("No plant is built, and none closes.")
    for number, one in enumerate(tables):
        yield one
        if number == 0 and report.not_built:
            yield Note(f"Projects that are not built: {listing(report.not_built, 15)}.")


def _label(change: Change) -> str:
    name = f"{change.plant} ({change.technology})" if change.plant else change.technology
    return f"{name}, {_STATUS[change.status]}" if change.status else name


def _where(change: Change) -> str:
    """The region that gets most, with its share if there are others. The sheet Regions has all."""
    amounts = {region: values.sum() for region, values in change.by_region.items()}
    largest = sorted(amounts, key=lambda region: -amounts[region])
    shares = [f"{region} {per_cent(amounts[region] / sum(amounts.values()))}" for region in largest[:2]]
    if len(largest) > 2:
        return f"{shares[0]}, {len(largest) - 1} others"
    return ", ".join(shares) if len(largest) == 2 else largest[0]
