"""Finds the solver that was asked for."""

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


def _highs(note: str = "") -> Engine:
    try:
        from esm_xl.solving.engines import highs
    except ImportError as cause:
        raise SolverMissing(
            f"HiGHS cannot be loaded ({cause}). Install esm-xl again, or use another solver."
        ) from cause
    return Engine(f"HiGHS {highs.VERSION}", highs.solve, note=note)
