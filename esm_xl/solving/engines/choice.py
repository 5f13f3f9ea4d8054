"""Finds the solver that was asked for."""

import contextlib
from collections.abc import Iterator
from functools import partial

from esm_xl.solving.engines import Engine, SolverMissing


def choose_engine(name: str) -> Engine:
    wanted = name.strip().casefold()
    if wanted in ("cbc", "pulp_cbc_cmd"):
        from esm_xl.solving.engines import cbc

        if found := cbc.find():
            path, version, bundled = found
            note = "" if bundled else f"The CBC that comes with PuLP cannot start here, so {path} is used."
            return Engine(f"CBC {version}", partial(cbc.solve, path), note=note)
        return _highs("CBC cannot start on this computer, and there is none on PATH, so HiGHS is used.")
    if wanted == "highs":
        return _highs()

    from esm_xl.solving.engines import other

    if solver := other.find(wanted):
        return Engine(solver, partial(other.solve, solver), takes_basis=False)
    raise SolverMissing(f"The solver '{name}' is unknown or not installed. Use one of: {', '.join(other.installed())}.")


def in_process(engine: Engine) -> Engine:
    """For the quick solves around the main one: HiGHS, which needs no files; or `engine`, where HiGHS cannot load."""
    try:
        return _highs()
    except SolverMissing:
        return engine


def with_second_opinion(engine: Engine) -> Iterator[Engine]:
    """`engine`, and then whichever of HiGHS and CBC is another solver and works on this computer."""
    yield engine
    for name in ("highs", "cbc"):
        with contextlib.suppress(SolverMissing):
            other = choose_engine(name)
            if other.name != engine.name:
                yield other
                return


def _highs(note: str = "") -> Engine:
    try:
        from esm_xl.solving.engines import highs
    except ImportError as cause:
        raise SolverMissing(
            f"HiGHS cannot be loaded ({cause}). Install esm-xl again, or use another solver."
        ) from cause
    return Engine(f"HiGHS {highs.VERSION}", highs.solve, note=note)
