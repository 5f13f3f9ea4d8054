"""What the zipped formats share.

calamine reads their values quickly, but gives error cells and uncalculated formulas as empty, knows nothing of hidden
rows, and allocates a sheet's whole rectangle. So each format first surveys its sheets for those things.
"""

import io
import posixpath
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from esm_xl.data import limits
from esm_xl.data.problems import Cell
from esm_xl.reading.grid import Grid, Unreadable
from esm_xl.text.addresses import address

Attributes = dict[str, str]

_PIECE = 1 << 20


@dataclass
class Survey:
    grid: Grid
    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    cells: int = 0
    lowest: tuple[int, int] = (0, 0)
    rightmost: tuple[int, int] = (0, 0)

    def count(self, row: int, column: int, cells: int = 1) -> None:
        """In any order. Of the lowest cells the first is kept, and so it is of the rightmost."""
        self.cells += cells
        if row > self.lowest[0] or (row == self.lowest[0] and column < self.lowest[1]):
            self.lowest = (row, column)
        if column > self.rightmost[1] or (column == self.rightmost[1] and row < self.rightmost[0]):
            self.rightmost = (row, column)

    @property
    def area(self) -> int:
        return (self.lowest[0] + 1) * (self.rightmost[1] + 1)


def enforce_cells(count: int) -> None:
    limits.enforce(
        count, limits.CELLS, "Filled cells", "Remove sheets that the model does not need, or use fewer hours."
    )


def read_values(content: bytes, surveys: list[Survey]) -> list[Grid]:
    enforce_cells(sum(survey.cells for survey in surveys))
    for survey in surveys:
        corners = " and ".join(dict.fromkeys([address(*survey.lowest), address(*survey.rightmost)]))
        limits.enforce(
            survey.area,
            limits.SHEET_AREA,
            f"Cells in the rectangle that reaches to {corners}",
            "If that is a stray entry, delete its row or column.",
            Cell(survey.grid.name, address(*survey.lowest)),
        )
    limits.enforce(
        sum(survey.area for survey in surveys),
        2 * limits.SHEET_AREA,
        "Cells in the rectangles that the sheets span",
        "Delete stray entries far below or to the right of the tables.",
    )
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
        for survey in surveys:
            grid = survey.grid
            grid.hidden = grid.name in hidden
            if survey.cells:
                rows = book.get_sheet_by_name(grid.name).to_python(skip_empty_area=False)
                grid.add_rows(row if row.count("") < len(row) else () for row in rows)
            for (row, column), fault in survey.unreadable.items():
                grid.put(row, column, fault)
    return [survey.grid for survey in surveys]


def pieces_of(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as stream:
        yield from iter(lambda: stream.read(_PIECE), b"")


def parse_xml(
    pieces: Iterable[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_entities(*_: object) -> None:
        raise ValueError("it declares XML entities, which no spreadsheet does")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse_entities
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    for piece in pieces:
        parser.Parse(piece)
    parser.Parse(b"", True)


def local(name: str) -> str:
    return name.rpartition(":")[2]


def elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, Attributes]]:
    """A small XML part's elements, without namespace prefixes."""
    found: list[tuple[str, Attributes]] = []

    def start(tag: str, named: Attributes) -> None:
        found.append((local(tag), {local(name): value for name, value in named.items()}))

    parse_xml(pieces_of(archive, part), start)
    return found


def worksheet_parts(archive: zipfile.ZipFile, workbook_part: str) -> dict[str, str]:
    """The path of each worksheet in the archive, by its relationship id. Chart sheets are left out."""
    folder, name = posixpath.split(workbook_part)
    stored = {part.replace("\\", "/").lower(): part for part in archive.namelist()}
    return {
        named["Id"]: stored[posixpath.normpath(posixpath.join(folder, named["Target"])).lstrip("/").lower()]
        for tag, named in elements(archive, f"{folder}/_rels/{name}.rels")
        if tag == "Relationship" and named["Type"].endswith("/worksheet")
    }
