"""The command `import`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome

_PATH = click.Path(path_type=Path, readable=False)


def import_command(run: Callable[..., None]) -> click.Command:
    """`run` does a command's work, shows its outcome and exits."""

    @click.command("import")
    @click.argument("source", type=_PATH)
    @click.argument("output", type=_PATH)
    @click.option(
        "--config", type=_PATH, metavar="CONFIG", help="otoole's config.yaml. Default: the one beside SOURCE."
    )
    @click.option("--capacity-unit", "capacity", metavar="LABEL", help="Such as GW. Nothing is converted.")
    @click.option("--activity-unit", "activity", metavar="LABEL", help="Of activity and demand, such as PJ.")
    @click.option("--currency", metavar="LABEL", help='Such as "million USD".')
    @click.option("--emission-unit", "emission", metavar="LABEL", help="Such as Mt.")
    @click.option("--json", "as_json", is_flag=True, help="Print one JSON object, and nothing else.")
    def command(source: Path, output: Path, config: Path | None, as_json: bool, **labels: str | None) -> None:
        """Write an OSeMOSYS model as a workbook with the same optimum.

        SOURCE is a GNU MathProg data file, or a workbook or CSV folder of otoole.
        """

        def work(terminal: "Terminal") -> "Outcome":
            from esm_xl.workflows.import_model import Units, run_import

            return run_import(terminal, source, output, config, Units(**labels))

        run(work, as_json, quiet=True, judged=False)

    return command
