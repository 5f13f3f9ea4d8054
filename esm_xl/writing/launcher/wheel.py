"""This copy of esm-xl as a wheel. It is made from the installed files, as the source project is seldom at hand."""

import base64
import hashlib
import io
import re
import zipfile
from importlib import metadata
from pathlib import Path

from esm_xl.version import __version__

WHEEL_NAME = f"esm_xl-{__version__}-py3-none-any.whl"
_PACKAGE = Path(__file__).resolve().parents[2]
_INFO = f"esm_xl-{__version__}.dist-info"


def wheel() -> bytes:
    """The same code gives the same bytes, so colleagues set up again only when it has changed."""
    parts = {
        path.relative_to(_PACKAGE.parent).as_posix(): path.read_bytes()
        for path in sorted(_PACKAGE.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    installed = metadata.distribution("esm-xl")
    facts = ["Metadata-Version: 2.1", "Name: esm-xl", f"Version: {__version__}"]
    facts += [f"Requires-Dist: {requirement}" for requirement in _requirements()]
    parts[f"{_INFO}/METADATA"] = _lines(facts)
    parts[f"{_INFO}/WHEEL"] = _lines(["Wheel-Version: 1.0", "Root-Is-Purelib: true", "Tag: py3-none-any"])
    parts[f"{_INFO}/licenses/LICENSE"] = (installed.read_text("licenses/LICENSE") or "").encode()
    record = [f"{name},sha256={_digest(content)},{len(content)}" for name, content in parts.items()]
    parts[f"{_INFO}/RECORD"] = _lines([*record, f"{_INFO}/RECORD,,"])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def library_versions() -> bytes:
    """Those installed here, as pip's constraints."""
    libraries = (re.split(r"[^\w.-]", requirement)[0] for requirement in _requirements())
    return _lines([f"{library}=={metadata.version(library)}" for library in libraries])


def _requirements() -> list[str]:
    return [requirement for requirement in metadata.requires("esm-xl") or () if "extra ==" not in requirement]


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def _lines(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
