"""Plans one window after another, and compares the result with perfect foresight."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Outcome, Status
from esm_xl.data.problems import Problem, error, has_errors, warning
from esm_xl.model import Model
from esm_xl.solving.answer import MORE_HEADROOM, Answer
from esm_xl.solving.foresight.overruns import least_overruns, overrun_warnings
from esm_xl.solving.foresight.prices import joined_prices, kept_prices
from esm_xl.solving.foresight.window import Window
from esm_xl.solving.gap import solve_within_gap
from esm_xl.solving.shadow_prices import ShadowPrices
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.text.wording import figure


@dataclass(frozen=True)
class ShortSighted:
    answer: Answer
    """Its lower bound is that of the whole model."""
    prices: ShadowPrices
    price_basis: str


def solve_short_sighted(
    whole: Model, solver: Solver, gap: float, say: Callable[[str], None], solve_whole: Callable[[], Answer | None]
) -> ShortSighted | Outcome | None:
    """`gap` is a fraction, for each window. An outcome explains a dead end. None: the whole model has no solution.

    The windows come first, so that a time limit takes away the comparison before it takes the plan.
    """
    window = Window(whole, 0, np.zeros(len(whole.program.cost)))
    windows: list[Window] = []
    answers: list[Answer] = []
    prices: list[ShadowPrices] = []
    while window.seen.any():
        say(f"Planning {window}")
        window, model, answer = _solve_window(window, solver, gap)
        if answer is None:
            from esm_xl.solving.foresight.dead_end import explain_dead_end  # Slow to import, and seldom needed.

            return explain_dead_end(window, solver) if solve_whole() else None
        windows.append(window)
        answers.append(answer)
        prices.append(kept_prices(window, answer.priced_from, solver))
        window = window.moved_on(model, answer.x)

    say("Planning all years at once, to find the cost of short sight")
    problems = [*answers[-1].problems, *overrun_warnings(whole, windows)]
    try:
        far_sighted = solve_whole()
        if far_sighted is None:
            return None
        lower_bound = _least_cost(whole, far_sighted)
        problems += [*far_sighted.problems, *_gap_warnings(whole, window.decided, far_sighted)]
    except SolverStopped as stop:
        message = f"The short-sighted plan is complete, but the cost of short sight is not known. {stop}"
        lower_bound, problems = None, [*problems, error(stop.code, None, message)]
    status: Status = "stopped" if has_errors(problems) else "within_gap"
    answer = Answer(status, window.decided, lower_bound, answers[-1].priced_from, tuple(problems))
    return ShortSighted(answer, joined_prices(prices), _price_basis(answers))


def _solve_window(window: Window, solver: Solver, gap: float) -> tuple[Window, Model, Answer | None]:
    """The window comes back with the overruns that it needed."""
    inputs = window.whole.inputs
    model = window.build(inputs)
    while True:
        try:
            answer = solve_within_gap(model, solver, gap, solver.tell, window.build)
        except SolverStopped as stop:
            if stop.code != "time-limit":
                raise
            # Its own message may quote a bound, which is only that of the window.
            message = f"The time limit came while {window} was planned, so there is no plan for all years."
            raise SolverStopped(stop.code, f"{message} Allow more time, or accept a --gap.") from stop
        if answer and model.needs_more_headroom(answer.x):
            model = window.build(inputs, headroom=model.headroom * MORE_HEADROOM)
        elif answer or window.is_last or window.overruns or not (overruns := least_overruns(model, solver)):
            return window, model, answer
        else:
            window = replace(window, overruns=overruns)
            model = window.build(inputs, headroom=model.headroom)


def _least_cost(whole: Model, far_sighted: Answer) -> float | None:
    """Or a bound on it."""
    return whole.program.objective(far_sighted.x) if far_sighted.status == "optimal" else far_sighted.lower_bound


def _gap_warnings(whole: Model, short_sighted: Floats, far_sighted: Answer) -> list[Problem]:
    if far_sighted.status == "optimal" or far_sighted.lower_bound is None:
        return []
    cost = whole.program.objective(short_sighted)
    least, most = (max(0, cost - other) for other in (whole.program.objective(far_sighted.x), far_sighted.lower_bound))
    message = (
        "The least cost is known only within a gap, and so is the cost of short sight. Seeing all years saves between "
        f"{figure(least, 4)} and {figure(most, 4)} {whole.inputs.settings['Currency']} on this plan."
    )
    return [warning("foresight-gap", None, message)]


def _price_basis(answers: list[Answer]) -> str:
    sources = [answer.priced_from.model for answer in answers]
    basis = "Prices and binding limits are those that the planner of each year saw, with earlier builds given"
    if any(model.steps.merged for model in sources):
        basis += ", from lower-bound models with merged hours"
    if any(model.size["binaries"] for model in sources):
        basis += ", and with the choice of links, projects and units to build (the binaries) fixed"
    return f"{basis}. They do not tell how the cost of all years would change."
