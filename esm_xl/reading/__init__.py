"""From files to tables that remember each value's cell."""

from esm_xl.reading.documents import Source, read_document

__all__ = ["Source", "read_document"]
