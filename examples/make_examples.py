"""Writes the workbooks of this folder from the figures in esm_xl/examples/.

python scripts/run.py python examples/make_examples.py
"""

from pathlib import Path

from esm_xl.api import read_whole
from esm_xl.examples import NAMES, example_tables
from esm_xl.writing.template import write_template

if __name__ == "__main__":
    for name in NAMES:
        write_template(Path(__file__).with_name(f"{name}.xlsx"), read_whole(example_tables(name)))
