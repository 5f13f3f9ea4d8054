"""Launchers, onto which a colleague drops a workbook, and the files from which they set esm-xl up."""

from esm_xl.writing.launcher.folder import write_launchers

__all__ = ["write_launchers"]
