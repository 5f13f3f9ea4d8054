"""Page one of a comparison, for the decision maker."""

from collections.abc import Mapping, Sequence

from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.data.verdicts import status_in_words
from esm_xl.results import Study
from esm_xl.text.wording import counted, figure
from esm_xl.writing.book import AMBER, BOLD, LINE, RED, WRAP, Sheet, banner
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.report.pages import Charts, Note, Pages, Part
from esm_xl.writing.studies import common
from esm_xl.writing.studies.comparison_findings import findings
from esm_xl.writing.studies.headlines import Headlines

_FINDING_SIZE = 13


def write_summary(
    sheet: Sheet,
    maker: ChartMaker,
    title: str,
    headlines: Headlines,
    descriptions: Mapping[str, str],
    rows_of_figures: Sequence[Sequence[Figure]],
) -> None:
    study = headlines.study
    sheet.set_widths(headlines.widths)
    sheet.heading(title, _subtitle(study))
    row = common.banners(sheet, 2, study, "scenario")
    if count := sum(problem.severity == "warning" for problem in study.outcome.problems):
        text = f"{counted(count, 'warning')}. Ask the analyst before you use the figures: see the sheet Analyst."
        sheet.paragraph(row, text, banner(AMBER), padding=8)
        row += 1
    if study.plans:
        sheet.section(row, "Main findings", {"font_size": 14}, 30)
        for topic, text in findings(headlines).items():
            row += 1
            sheet.led_paragraph(row, f"{topic}. ", text, _FINDING_SIZE, LINE)
        row = headlines.write_key_figures(sheet, row + 1)
    row = _write_scenarios(sheet, row, study, descriptions)
    parts: list[Part] = [*map(Charts, rows_of_figures), Note(_closing_note(study))]
    Pages(sheet, maker).write(parts, row, one_page=True)


def _subtitle(study: Study) -> str:
    inputs = study.inputs
    first, last = inputs.members["year"][0], inputs.members["year"][-1]
    rates = {figure(100 * run.settings["DiscountRate"]) for run in (inputs, *study.run_inputs.values())}
    rate = f"Discount rate {rates.pop()}%." if len(rates) == 1 else "The discount rates differ."
    return f"Plans for {first if first == last else f'{first} to {last}'}, side by side. {rate}"


def _write_scenarios(sheet: Sheet, row: int, study: Study, descriptions: Mapping[str, str]) -> int:
    """Those of which there is something to say. Returns the row after them."""
    runs = study.outcome.runs
    listed = [name for name, run in runs.items() if descriptions[name] or run.status != "optimal"]
    if listed:
        sheet.section(row, "The scenarios", {"font_size": 14}, 30)
    for at, name in enumerate(listed, row + 1):
        run, failed = runs[name], EXIT_STATUS[runs[name].status]
        status = "" if run.status == "optimal" else f"Status: {status_in_words(run).replace('_', ' ')}."
        words = (descriptions[name], status, "The sheet Analyst says why." if failed else "")
        sheet.put(at, 0, name, LINE, WRAP, BOLD)
        sheet.paragraph(at, " ".join(filter(None, words)), LINE, {"font_color": RED} if failed else {}, first=1)
    return row + len(listed) + bool(listed)


def _closing_note(study: Study) -> str:
    accepted = len(study.outcome.accepted)
    warnings = f"{counted(accepted, 'warning')} accepted by the analyst. " if accepted else ""
    return warnings + ("Figures are rounded. The sheets Report and Charts have the details." if study.plans else "")
