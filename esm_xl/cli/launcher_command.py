"""The command `launcher`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from esm_xl.cli.options import PATH, solving_options
from esm_xl.cli.running import run
from esm_xl.cli.watching import watch_option

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command()
@click.argument("place", metavar="FOLDER", type=PATH)
@solving_options
@watch_option
def launcher(place: Path, watches: bool, **options: Any) -> None:
    """Write launchers, onto which colleagues drop a workbook.

    They are for Windows and macOS, and set esm-xl up on first use. FOLDER may also be the template that they go beside.
    The options are those with which they solve.
    """
    solve_options = [f"--{name.replace('_', '-')}={value}" for name, value in options.items() if value is not None]
    if watches:
        solve_options.append("--watch")

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.launcher import run_launcher

        return run_launcher(terminal, place, solve_options)

    run(work, quiet=True, judged=False)
