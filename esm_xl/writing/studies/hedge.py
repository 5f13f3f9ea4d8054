"""The workbook that shows the hedged plan beside the plans for one scenario each."""

from collections.abc import Sequence
from pathlib import Path

from esm_xl.results import Study
from esm_xl.results.futures import HEDGED
from esm_xl.writing.charts import Figure
from esm_xl.writing.report.figures import colors_of
from esm_xl.writing.studies.findings_page import Page, cost_figure, shared_notes, write_with_page

_NOTES = (
    "The expected cost is each scenario's discounted cost times its probability, added up. A plan for one scenario "
    "is costed in the same way as the hedged plan: its shared builds are held, and all else adapts.",
    "Regret is what the hedged plan costs beyond the best plan for that scenario. The sheet Choices has what each "
    "plan builds, and NewCapacity the hedged plan's shared builds.",
)
_UNLIKELY = "A scenario with a probability of 0 does not shape the plan. The plan is only tested in it."


def write_hedge(path: Path, study: Study, adapting: Sequence[str], output: Path) -> None:
    subtitle = "The one plan of least expected cost over the scenarios. Each scenario is audited."
    grids, figures, notes = {}, [], [*_NOTES, *shared_notes(study, adapting)]
    if tables := study.outcome.tables:
        scenarios = tables["Scenarios"].drop(columns=["hours", "depth", "broken_limits"])
        grids = {"The plans compared": tables["Plans"], "The hedged plan in each scenario": scenarios}
        figures = _figures(study)
        notes += [_UNLIKELY] if (scenarios["probability"] == 0).any() else []
    write_with_page(path, output, study, Page("hedge", subtitle, grids, figures, notes))


def _figures(study: Study) -> list[Figure]:
    inputs, choices = study.inputs, study.outcome.tables["Choices"]
    extra = study.outcome.tables["Plans"].set_index("plan")["above_hedge"].drop(HEDGED).dropna()
    differences = extra.to_frame("Expected cost").T
    figures = [
        Figure("Expected cost, beyond that of the hedged plan", inputs.settings["Currency"], differences, "columns"),
        cost_figure(study, HEDGED),
    ]
    for kind, title in (("technology", "capacity"), ("storage", "storage"), ("link", "links")):
        rows = choices[choices["kind"] == kind]
        if len(rows):
            built = rows.drop(columns=["kind", "unit"]).set_index("name")
            unit, colors = rows["unit"].iloc[0], colors_of(inputs, kind)
            figures.append(Figure(f"New {title} in the shared years", unit, built, colors=colors))
    return figures[:4]
