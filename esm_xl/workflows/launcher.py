"""`launcher`: lets colleagues solve without a terminal."""

from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError
from pathlib import Path

from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.writing.launcher import write_launchers


def run_launcher(progress: Progress, place: Path, solve_options: Sequence[str]) -> Outcome:
    """`place` is a folder, or a workbook that the launchers go beside."""

    def work() -> Outcome:
        folder = place.parent if place.is_file() else place
        if not folder.is_dir():
            message = f"{place} does not exist. Name the template, or the folder that it is in."
            return Outcome("invalid", [error("file-missing", None, message)])
        try:
            with progress.stage("write"):
                problems = write_launchers(folder, solve_options)
        except PackageNotFoundError as cause:
            message = f"{cause.name} was not installed with pip, so it cannot be passed on. Install esm-xl with pip."
            return Outcome("invalid", [error("cannot-write", None, message)])
        progress.say("Colleagues drop a workbook onto 'Solve on Windows', or double-click 'Solve on Mac'.")
        progress.say("Keep the folder esm-xl_files beside them.")
        return Outcome("valid", problems, output=folder.absolute())

    return as_outcome(progress, work)
