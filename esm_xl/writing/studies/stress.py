"""The workbook that shows how one plan copes with each scenario."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from esm_xl.results import Study
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import palette_color
from esm_xl.writing.studies.findings_page import Page, cost_figure, shared_notes, write_with_page

_NOTES = (
    "Regret is what the plan costs beyond the best plan for that scenario. Costs are discounted. Unmet energy and "
    "emissions are totals over all years.",
    "Operation and early closures adapt to each scenario. Targets, such as emission limits, are missed before demand "
    "with no penalty goes unserved. Other limits hold if they can.",
)


def write_stress(path: Path, study: Study, plan_name: str, adapting: Sequence[str], output: Path) -> None:
    page = Page(
        "stress test",
        f"The builds of {plan_name}, held fixed and operated at least cost in each scenario. Each is audited.",
        {"The plan in each scenario": study.outcome.tables["Scenarios"]},
        _figures(study) if study.plans else [],
        [*_NOTES, *shared_notes(study, adapting)],
    )
    write_with_page(path, output, study, page)


def _figures(study: Study) -> list[Figure]:
    inputs, shortage = study.inputs, study.outcome.tables["Shortage"]
    colors = {name: palette_color(number) for number, name in enumerate(study.outcome.runs)}

    def by_year(column: str, total: str) -> pd.DataFrame:
        table = shortage.pivot_table(column, "scenario", "year", aggfunc=total, fill_value=0, sort=False)
        return table.reindex(columns=list(inputs.members["year"]), fill_value=0)

    emissions = study.beside(lambda plan: plan.emissions.sum()).T
    return [
        cost_figure(study, "This plan"),
        Figure(
            "Emissions",
            inputs.unit("{emission} per year"),
            emissions if emissions.any(axis=None) else emissions[:0],
            "lines",
            colors,
        ),
        Figure("Unmet demand", inputs.unit("{energy} per year"), by_year("unmet", "sum"), "columns", colors),
        Figure("Hours of shortage", "hours per year", by_year("hours", "max"), "columns", colors),
    ]
