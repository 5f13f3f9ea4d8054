"""The solver's process. It runs in a scratch folder, takes requests on standard input and answers on standard output.

A process of its own can be ended at any moment, and a solver that crashes takes nothing else with it.
"""

import contextlib
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO, Any, NoReturn

from esm_xl.solving.scratch import remove_from_within

_IDLE_POLLS = 40
_POLL_SECONDS = 0.005


def main(solver: str, scratch: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C ends.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever solvers print goes to the log.

    def answer(kind: str, content: object) -> None:
        try:
            pickle.dump((kind, content), answers, protocol=pickle.HIGHEST_PROTOCOL)
            answers.flush()
        except OSError:
            _vanish(scratch)

    from esm_xl.solving.engines import SolverFailed, SolverMissing
    from esm_xl.solving.engines.choice import choose_engine, in_process
    from esm_xl.solving.method import search_program, solve_program
    from esm_xl.solving.savings import savings

    try:
        engine = choose_engine(solver)
    except SolverMissing as cause:
        answer("missing", str(cause))
        return
    # On Windows, loading a library or starting a solver waits for any thread that is reading standard input itself.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.Queue[Any] = queue.Queue()
    threading.Thread(target=_listen, args=(source, requests, scratch), daemon=True).start()
    gc.disable()  # PuLP makes millions of objects, which the collector would search again and again.
    gc.freeze()
    answer("ready", (engine.name, engine.note))
    tasks: dict[str, Callable[..., object]] = {
        "solve": partial(solve_program, engine, tell=partial(answer, "news")),
        "solve_aside": lambda program: solve_program(in_process(engine), program, None, lambda news: None),
        "search": partial(search_program, engine, tell=partial(answer, "news"), report=partial(answer, "found")),
        "savings": partial(savings, engine),
    }
    _load_while_idle(requests)
    while True:
        gc.collect()
        task, arguments = requests.get()
        try:
            answer("done", tasks[task](*arguments))
        except SolverFailed as cause:
            answer("failed", str(cause))
        except Exception as cause:
            traceback.print_exc()
            answer("failed", f"{engine.name} failed ({type(cause).__name__}: {cause})")


def _load_while_idle(requests: queue.Queue[Any]) -> None:
    """While the caller is still reading the model, load what only a large one needs."""
    for _ in range(_IDLE_POLLS):
        if not requests.empty():
            return
        time.sleep(_POLL_SECONDS)
    import_module("esm_xl.solving.interior")
    gc.freeze()


def _listen(source: IO[bytes], requests: queue.Queue[Any], scratch: Path) -> None:
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            requests.put(pickle.load(source))
    _vanish(scratch)


def _vanish(scratch: Path) -> NoReturn:
    """A pipe closes only if the parent was killed outright. Leave nothing running, and nothing on disk."""
    from esm_xl.solving.processes import end_descendants

    end_descendants(os.getpid())
    remove_from_within(scratch)
    os._exit(1)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
