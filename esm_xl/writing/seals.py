"""A digest that a file carries of itself, to tell later that nobody has changed it since it was written."""

import hashlib
import zipfile
from pathlib import Path

_LABEL = b"esm-xl seal "
_COMMENT_SIGN = {".lp": b"\\ ", ".mps": b"* "}
_CHUNK = 1 << 20


def seal(path: Path, suffix: str) -> None:
    """A workbook gets it as its zip comment, and a linear program as its last line. Other files have no room."""
    if suffix in _COMMENT_SIGN:
        line = _COMMENT_SIGN[suffix] + _text_seal(path, path.stat().st_size) + b"\n"
        with path.open("ab") as stream:
            stream.write(line)
    elif suffix in (".xlsx", ".xlsm") and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path, "a") as archive:
            archive.comment = _package_seal(archive)


def package_is_sealed(archive: zipfile.ZipFile) -> bool:
    """Every program that saves a workbook drops the comment, or changes a part."""
    return archive.comment == _package_seal(archive)


def text_is_sealed(path: Path) -> bool | None:
    """None if there is no seal near its end."""
    tail_start = max(0, path.stat().st_size - _CHUNK)
    with path.open("rb") as stream:
        stream.seek(tail_start)
        tail = stream.read()
    found = tail.rfind(_LABEL)
    if found < 0:
        return None
    sealed_length = tail_start + tail.rfind(b"\n", 0, found) + 1
    return tail[found:] == _text_seal(path, sealed_length) + b"\n"


def _package_seal(archive: zipfile.ZipFile) -> bytes:
    parts = [(part.filename, part.CRC, part.file_size) for part in archive.infolist()]
    return _LABEL + hashlib.sha256(ascii(parts).encode()).hexdigest()[:32].encode()


def _text_seal(path: Path, length: int) -> bytes:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        for start in range(0, length, _CHUNK):
            digest.update(stream.read(min(_CHUNK, length - start)))
    return _LABEL + digest.hexdigest()[:32].encode()
