"""`esm-xl solve` as far as the optimum, in this process, by one method: default, estimate or simplex."""

import json
import os
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from esm_xl.checks import Checker
from esm_xl.model import build_model
from esm_xl.reading import read_document
from esm_xl.solving import attempts
from esm_xl.solving.engines.choice import choose_engine
from esm_xl.solving.interior import InteriorMethod
from esm_xl.solving.method import solve_program

METHODS = {"default": attempts.method_that_pays, "estimate": InteriorMethod, "simplex": lambda program: None}


def solve(workbook: str, solver: str, method: str) -> dict[str, object]:
    checker = Checker(read_document(Path(workbook)))
    inputs = checker.check_for_solving(checker.scenario(None)).inputs
    assert inputs
    program, engine = build_model(inputs).program, choose_engine(solver)
    with tempfile.TemporaryDirectory() as scratch, patch.object(attempts, "method_that_pays", METHODS[method]):
        os.chdir(scratch)
        started = time.perf_counter()
        solution = solve_program(engine, program, None, tell=lambda news: None)
        seconds = time.perf_counter() - started
        os.chdir(Path(scratch).parent)
    return {"status": solution.verdict, "objective": program.objective(solution.x), "seconds": {"solve": seconds}}


if __name__ == "__main__":
    print(f"\n{json.dumps(solve(*sys.argv[1:]))}")
