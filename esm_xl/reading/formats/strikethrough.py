"""Which styles and shared texts are struck through, in the formats that keep them in XML parts of their own."""

import zipfile

from esm_xl.reading.formats import packed


def is_on(attributes: packed.Attributes) -> bool:
    return attributes.get("val", "1") in ("1", "true")


def xlsx_styles(archive: zipfile.ZipFile) -> set[str]:
    """As cells refer to them: by their position, as text."""
    struck_fonts: set[str] = set()
    style_fonts: list[str] = []
    section, fonts = "", 0
    for tag, named in _elements_if_any(archive, "xl/styles.xml", b"strike"):
        if tag in ("fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("fonts", "font"):
            fonts += 1
        elif (section, tag) == ("fonts", "strike") and is_on(named):
            struck_fonts.add(str(fonts - 1))
        elif (section, tag) == ("cellXfs", "xf"):
            style_fonts.append(named.get("fontId", "0"))
    return {str(style) for style, font in enumerate(style_fonts) if font in struck_fonts}


def xlsx_texts(archive: zipfile.ZipFile) -> set[str]:
    """The shared texts of which a part is struck through, by their position."""
    struck, texts = set(), 0
    for tag, named in _elements_if_any(archive, "xl/sharedStrings.xml", b"strike"):
        if tag == "si":
            texts += 1
        elif tag == "strike" and is_on(named):
            struck.add(str(texts - 1))
    return struck


def ods_styles(archive: zipfile.ZipFile) -> set[str]:
    """The named styles. Those made for single cells stand in the content itself."""
    struck, style = set(), ""
    for tag, named in _elements_if_any(archive, "styles.xml", b"line-through"):
        if tag == "style":
            style = named.get("name", "")
        elif tag == "text-properties" and named.get("text-line-through-style", "none") != "none":
            struck.add(style)
    return struck


def _elements_if_any(archive: zipfile.ZipFile, part: str, word: bytes) -> list[tuple[str, packed.Attributes]]:
    """Nearly no workbook has the word, and looking for it is much quicker than parsing."""
    return packed.elements(archive, part) if part in archive.namelist() and word in archive.read(part) else []
