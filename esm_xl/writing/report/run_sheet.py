"""The Run sheet: what was solved, by what, and how long it took."""

import platform
from collections.abc import Mapping
from datetime import datetime

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.verdicts import status_in_words
from esm_xl.version import __version__
from esm_xl.writing.book import LEFT, LINE, MUTED, Sheet


def provenance(document: Document) -> dict[str, object]:
    return {
        "Input": document.path.resolve().name if document.path else "pandas tables",
        "SHA-256 of the input": document.sha256,
        "Solved on": datetime.now().replace(microsecond=0),
        "esm-xl version": __version__,
        "Python version": platform.python_version(),
    }


def settings_of(inputs: Inputs) -> dict[str, object]:
    """Without Solver, which the command may have overridden."""
    return {name: value for name, value in inputs.settings.items() if name != "Solver"}


def write_run(sheet: Sheet, document: Document, inputs: Inputs, outcome: Outcome) -> None:
    run = {"Scenario": inputs.scenario, "Solver": outcome.solver, "Status": status_in_words(outcome)}
    bounds = {"Objective": outcome.objective, "Lower bound": outcome.lower_bound, "Prices": outcome.price_basis}
    sets = {f"Members of {index}": len(members) for index, members in inputs.members.items()}
    write_facts(
        sheet,
        {
            "Run": provenance(document) | run | bounds,
            "Settings": settings_of(inputs),
            "Model size": sets | {f"LP {name}": count for name, count in outcome.size.items()},
            "Seconds": {stage: round(seconds, 2) for stage, seconds in outcome.seconds.items()},
        },
    )


def write_facts(sheet: Sheet, sections: Mapping[str, Mapping[str, object]]) -> None:
    sheet.set_widths([30, 90])
    row = 0
    for title, facts in sections.items():
        sheet.section(row, title)
        row += 1
        for name, value in facts.items():
            if value is not None:
                grouped = {"num_format": "#,##0"} if isinstance(value, int | float) and abs(value) >= 1e4 else {}
                sheet.put(row, 0, name, LINE, MUTED)
                sheet.put(row, 1, value, LINE, LEFT, grouped)
                row += 1
