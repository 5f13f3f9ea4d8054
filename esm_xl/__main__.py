"""The `esm-xl` command, and `python -m esm_xl`."""

import sys

# What click prints for cli.py, which a test keeps true. Importing click takes three times as long as starting Python.
HELP = """\
Usage: esm-xl [OPTIONS] COMMAND [ARGS]...

  Least-cost plans for generation, storage and transmission, from Excel to
  Excel.

  To try it:
    esm-xl template plan.xlsx --example starter
    esm-xl solve plan.xlsx

Options:
  --version   Show the version and exit.
  -h, --help  Show this message and exit.

Commands:
  check     Report every problem in a model, each with its cell.
  compare   Solve the scenarios, and write them side by side.
  export    Write a model as .lp, .mps, .xlsx or a folder of CSV files.
  solve     Find the least-cost plan, and write the result workbook.
  sweep     Vary settings or parameters, and write how the plan responds.
  template  Write the input template: empty, an example, or your model.
"""


def main() -> None:
    if sys.argv[1:] in (["--help"], ["-h"]):
        print(HELP, end="")
        return
    from esm_xl.cli import main as run

    run()


if __name__ == "__main__":
    main()
