"""The baseline of HiGHS alone, on the file that `esm-xl export` writes. It runs in PyPSA's environment, for `hipo`."""

import json
import sys
import time

import highspy

from benchmarks.in_pypsa import METHODS


def solve(path: str, method: str) -> dict[str, object]:
    highs = highspy.Highs()
    for option, value in (METHODS[method] | {"output_flag": False}).items():
        highs.setOptionValue(option, value)
    highs.readModel(path)
    started = time.perf_counter()
    highs.run()
    seconds = {"solve": time.perf_counter() - started}
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return {"status": "no optimum", "objective": None, "seconds": seconds}
    return {"status": "optimal", "objective": highs.getInfo().objective_function_value, "seconds": seconds}


if __name__ == "__main__":
    print(f"\n{json.dumps(solve(*sys.argv[1:]))}")
