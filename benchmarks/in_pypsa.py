"""The PyPSA baseline, with one of HiGHS's methods. It runs in PyPSA's environment."""

import json
import sys
import time

from benchmarks import plain_data

METHODS = {
    "hipo without crossover": {"solver": "hipo", "run_crossover": "off"},
    "hipo": {"solver": "hipo"},
    "ipx": {"solver": "ipx"},
    "simplex": {"solver": "simplex"},
}


def solve(path: str, method: str) -> dict[str, object]:
    from benchmarks.pypsa_network import Translation, untranslated

    started, data = time.perf_counter(), plain_data.load(path)
    if missing := untranslated(data):
        return {"status": f"not translated: {', '.join(missing)}"}
    translation = Translation(data)
    network = translation.network()
    network.optimize.create_model(multi_investment_periods=len(data["years"]) > 1, include_objective_constant=False)
    translation.add_limits(network)
    built = time.perf_counter()
    _, status = network.optimize.solve_model(
        solver_name="highs", io_api="direct", solver_options=METHODS[method] | {"output_flag": False}
    )
    objective = network.objective * translation.scale + translation.constant if status == "optimal" else None
    seconds = {"build": built - started, "solve": time.perf_counter() - built}
    return {"status": status, "objective": objective, "seconds": seconds}


if __name__ == "__main__":
    print(f"\n{json.dumps(solve(*sys.argv[1:]))}")
