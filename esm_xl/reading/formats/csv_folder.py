"""A folder of CSV files, one for each sheet."""

import codecs
import csv
import hashlib
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from esm_xl.data import limits
from esm_xl.data.names import fold
from esm_xl.data.problems import InputError, Problem, error, warning
from esm_xl.data.vocabulary import COLUMN_NAMES, SHEET_NAMES
from esm_xl.reading.formats.packed import enforce_cells
from esm_xl.reading.grid import Grid
from esm_xl.text.csv_text import unguard
from esm_xl.text.wording import quoted

_SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)


def read(folder: Path) -> tuple[list[Grid], list[Problem], str]:
    """The grids, what was noticed, and a SHA-256 over the files' names and contents."""
    visible = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith((".", "~$")))
    files = [path for path in visible if _is_table(path)]
    if not files:
        raise InputError([error("not-a-workbook", None, f"The folder {folder} has no CSV files. Name the workbook.")])
    size = sum(path.stat().st_size for path in files)
    limits.enforce(size, limits.UNPACKED_BYTES, "Bytes of CSV", "Remove files that the model does not need.")
    contents = {path: path.read_bytes() for path in files}
    enforce_cells(sum(_count_cells(content) for content in contents.values()))

    digest = hashlib.sha256()
    for path, content in contents.items():
        digest.update(path.name.encode(errors="replace") + b"\0" + content + b"\0")
    texts, problems = _decode(contents)
    problems += [
        error("not-csv", path.stem, f"{path.name} is not read, because it is not a CSV file. Save it as CSV.")
        for path in visible
        if fold(path.stem) in SHEET_NAMES.keys() - {fold(read.stem) for read in files}
    ]
    problems += [
        warning("file-empty", path.stem, f"{path.name} is empty, so defaults apply. Export it again, or delete it.")
        for path, content in contents.items()
        if not content
    ]
    separators = {path: _separator(text) for path, text in texts.items()}
    usual = Counter(filter(None, separators.values())).most_common(1) or [(",", 0)]
    grids = [_grid(path, text, separators[path] or usual[0][0]) for path, text in texts.items()]
    return grids, problems, digest.hexdigest()


def _is_table(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix in (".csv", ".tsv") or (suffix == ".txt" and fold(path.stem) in SHEET_NAMES)


def _count_cells(content: bytes) -> int:
    lines = max(content.count(b"\n"), content.count(b"\r"))
    return lines + max(content.count(separator.encode()) for separator in _SEPARATORS)


def _decode(contents: dict[Path, bytes]) -> tuple[dict[Path, str], list[Problem]]:
    texts = {path: _unicode(content) for path, content in contents.items()}
    legacy = [path for path, text in texts.items() if text is None]
    if not legacy:
        return {path: text or "" for path, text in texts.items()}, []
    # One code page for the whole folder, so that a name reads the same in every file.
    words = dict.fromkeys(word for path in legacy for word in re.findall(rb"[^,;\t|\r\n]+", contents[path]))
    foreign = [word for word in words if not word.isascii()] or [b""]
    page = _code_page(b" ".join(foreign[:500]))
    message = (
        f"The file does not say how it is encoded, and is read as {page}: {quoted(foreign[0].decode(page, 'replace'))}."
        " If that looks wrong, save the files as 'CSV UTF-8'."
    )
    decoded = {path: contents[path].decode(page, "replace") if text is None else text for path, text in texts.items()}
    return decoded, [warning("encoding-guessed", legacy[0].stem, message)]


def _unicode(content: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:200]:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _code_page(sample: bytes) -> str:
    # Detection is unreliable on a few accents, which are far more often Western than anything else.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _separator(text: str) -> str | None:
    """The one that uncovers the most known headers; None if it makes no difference."""
    if declared := _DECLARED_SEPARATOR.match(text):
        return declared[1]
    lines = [line[:20_000] for line in islice(io.StringIO(text, newline=None), 200)]
    scores = {
        separator: max(
            (sum(fold(cell).strip('"') in COLUMN_NAMES for cell in line.split(separator)) for line in lines), default=0
        )
        for separator in _SEPARATORS
    }
    if len(set(scores.values())) > 1:
        return max(scores, key=scores.__getitem__)
    # No header to go by: members may run across the top of a table that has no index column.
    used = [separator for separator in ";\t|," if len(lines) > 1 and all(separator in line for line in lines[:2])]
    return used[0] if used and not any(scores.values()) else None


def _grid(path: Path, text: str, separator: str) -> Grid:
    if declared := _DECLARED_SEPARATOR.match(text):
        text = text[declared.end() :].removeprefix("\n")
    grid = Grid(path.stem, from_text=True)
    stream = io.StringIO(text.rstrip("\x1a"), newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    try:
        grid.add_rows([unguard(cell) for cell in row] for row in reader)
        # A quote that is never closed would silently swallow every later line.
        if text.count('"') % 2 and any("\n" in str(cell) or "\r" in str(cell) for cell in grid.rows[max(grid.rows)]):
            raise csv.Error(f"a quotation mark in row {max(grid.rows) + 1} is never closed")
    except csv.Error as cause:
        message = f"{path.name} is not valid CSV: {cause}. Correct the line, or save the file from Excel again."
        raise InputError([error("damaged-file", path.stem, message)]) from cause
    return grid
