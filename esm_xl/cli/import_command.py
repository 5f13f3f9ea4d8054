"""The command `import`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from esm_xl.cli.options import PATH, json_option
from esm_xl.cli.running import run

if TYPE_CHECKING:
    from esm_xl.cli.terminal import Terminal
    from esm_xl.data.outcome import Outcome


@click.command("import")
@click.argument("source", type=PATH)
@click.argument("output", type=PATH)
@click.option("--config", type=PATH, metavar="CONFIG", help="otoole's config.yaml. Default: the one beside SOURCE.")
@click.option("--capacity-unit", "capacity", metavar="LABEL", help="Such as GW. Nothing is converted.")
@click.option("--activity-unit", "activity", metavar="LABEL", help="Of activity and demand, such as PJ.")
@click.option("--currency", metavar="LABEL", help='Such as "million USD".')
@click.option("--emission-unit", "emission", metavar="LABEL", help="Such as Mt.")
@json_option
def import_command(source: Path, output: Path, config: Path | None, as_json: bool, **labels: str | None) -> None:
    """Write an OSeMOSYS model as a workbook with the same optimum.

    SOURCE is a GNU MathProg data file, or a workbook or CSV folder of otoole.
    """

    def work(terminal: "Terminal") -> "Outcome":
        from esm_xl.workflows.import_model import Units, run_import

        return run_import(terminal, source, output, config, Units(**labels))

    run(work, as_json, quiet=True, judged=False)
