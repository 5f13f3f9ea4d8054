"""The baseline: the tests' reference LP, one term at a time through PuLP, solved by CBC."""

import json
import sys
import time
from typing import Any

import numpy as np
import pulp

from benchmarks import plain_data
from esm_xl.schema import PARAMETERS
from tests.reference import Reference


def as_reference_model(data: dict[str, Any]) -> dict[str, Any]:
    years, values = data["years"].tolist(), {}
    for name, declared in PARAMETERS.items():
        if name not in data["given"]:
            continue
        array = data[name]
        given = ~np.isnan(array)
        keys = np.argwhere(given)
        if declared.indices[0] == "year" and "year" not in declared.indices_since_2:
            keys[:, 0] = data["years"][keys[:, 0]]
        values[name] = dict(zip(map(tuple, keys.tolist()), array[given].tolist(), strict=True))
    counts = (*data["MaxCapacity"].shape[1:], *data["StorageLosses"].shape)
    sets = dict(zip(("region", "technology", "storage", "fuel"), map(range, counts), strict=True))
    return {
        "sets": sets | {"year": years},
        "hours": dict(enumerate(zip(*(data[name].tolist() for name in ("weight", "duration", "run")), strict=True))),
        "links": dict(enumerate(map(tuple, data["link_ends"].tolist()))),
        "settings": data["settings"],
        "values": values,
    }


if __name__ == "__main__":
    started = time.perf_counter()
    reference = Reference(as_reference_model(plain_data.load(sys.argv[1])))
    built = time.perf_counter()
    objective = reference.solve(pulp.PULP_CBC_CMD(msg=False))
    seconds = {"build": built - started, "solve": time.perf_counter() - built}
    print(
        json.dumps(
            {"status": "optimal" if objective is not None else "no optimum", "objective": objective, "seconds": seconds}
        )
    )
