"""Each recipe of docs/how-do-i.md is read from the page and solved. Its figure in bold is derived here."""

import re

import pandas as pd
import pytest

from esm_xl.cli.topics import asked_for
from esm_xl.data.document import Document
from esm_xl.data.vocabulary import OPTIONAL_INDICES
from esm_xl.schema import PARAMETERS
from esm_xl.schema.presets import NEW_MODEL_SETTINGS
from esm_xl.writing.template.selection import chosen_sheets
from tests.helpers import ROOT, cell, column

PAGE = (ROOT / "docs" / "how-do-i.md").read_text(encoding="utf-8")
SECTIONS = {title: text for title, text in re.findall(r"(?ms)^#+ (.*?)\n(.*?)(?=^#|\Z)", PAGE) if "| Sheet |" in text}
SMALL_MODEL = "The small model"

YEAR, SEASON = 8760, 4380
DEMAND = 100 * YEAR
RUNNING = 80 * DEMAND
INVESTMENT = 100 * 1_000_000
RUN_OF_RIVER = 100 * SEASON + 20 * SEASON
ANNUITY_AT_10 = INVESTMENT / sum(1.1**-year for year in range(25))
SINKING_FUND = 1 / sum(1.05**year for year in range(25))


def total(table, name="value", **where):
    return lambda outcome: sum(column(outcome, table, name, **where))


def cost(outcome):
    return outcome.objective


def exported(outcome):
    return 2190 * sum(column(outcome, "Sale"))


# For each recipe: how to find its figure in the results, and what it must be.
DERIVED = {
    SMALL_MODEL: (cost, INVESTMENT / 25 + RUNNING),
    "List a plant that exists and will retire": (total("NewCapacity", year=2035), 60),
    "Include a plant that is already decided": (total("NewCapacity", year=2030), 150),
    "Build a project whole or not at all": (total("Projects", plant="Eagle Gorge"), 120),
    "Build in units of a fixed size": (total("NewCapacity"), 4 * 30),
    "Let a plant close early": (total("RetiredCapacity"), 150 - 100),
    "Keep a technology to one region": (total("NewCapacity", technology="Geothermal"), 100),
    "Allow for maintenance": (total("NewCapacity"), 100 / 0.8),
    "Set a limit for the whole country": (total("NewCapacity", technology="Geothermal"), 150),
    "Limit a family of technologies": (total("NewCapacity", technology="Gas"), 100 - 70),
    "Set a limit over the whole horizon": (total("AnnualProduction", technology="Geothermal"), 1_000_000),
    "Keep a reserve margin for a zone or the country": (total("NewCapacity"), 200 * 1.15 + 100),
    "Write a limit of my own": (total("AnnualProduction", technology="Geothermal"), 0.3 * DEMAND),
    "Limit growth": (total("AccumulatedCapacity", technology="Geothermal", year=2031), 2 * 20 + 20),
    "Buy a fuel": (cost, INVESTMENT / 25 + (2 * 30 + 4) * DEMAND),
    "Import and export at hourly prices": (exported, 20 * 2190),
    "Add demand that can be served at any time": (total("AnnualDemandRate", hour="Dry night"), 175_200 / SEASON),
    "Count SO2 beside CO2": (total("AnnualProduction", technology="Coal"), 1_752_000 / 4),
    "Let one plant use either of two fuels": (total("AnnualActivity", mode="On oil"), DEMAND - 1_000_000 / 2),
    "Give a technology its own cost of capital": (
        total("Costs", "discounted", component="Financing"),
        ANNUITY_AT_10 - INVESTMENT / 25,
    ),
    "Discount from mid-year, with a sinking fund": (
        cost,
        INVESTMENT - INVESTMENT * (1 - SINKING_FUND) / 1.05 + RUNNING / 1.05**0.5,
    ),
    "Model a run-of-river plant": (total("AnnualProduction", technology="Hydro"), RUN_OF_RIVER),
    "Give a dam its reservoir": (total("AnnualProduction", technology="Hydro"), RUN_OF_RIVER + 500 * 100),
    "Lay typical days out over the year": (total("AnnualProduction", technology="Hydro"), (120 + 20) * SEASON),
    "Store energy from one season to the next": (total("NewStorageEnergyCapacity"), 100 * SEASON / 0.8),
    "Size a battery's power and energy apart": (total("NewStoragePower"), 100 * 12 / 0.8 / 12),
}


def rows_of(title):
    """The sheet and the entries of each line of a section's table."""
    sheet = None
    for named, entries in re.findall(r"(?m)^\| (\w*) ?\| (.*`) \|$", SECTIONS[title]):
        sheet = named or sheet
        yield sheet, {header: cell(text) for header, text in re.findall(r"(\w+) `(.*?)`", entries)}


def leading_to(title):
    if title == SMALL_MODEL:
        return [title]
    above = list(SECTIONS)[list(SECTIONS).index(title) - 1]
    return [*leading_to(above if "Go on from the recipe above" in SECTIONS[title] else SMALL_MODEL), title]


def model_of(title):
    """Typed as the top of the page says."""
    sheets = {"Settings": [{"setting": name, "value": value} for name, value in NEW_MODEL_SETTINGS.items()]}
    for sheet, row in (found for section in leading_to(title) for found in rows_of(section)):
        rows = sheets.setdefault(sheet, [])
        if sheet in PARAMETERS:
            row = {index: "*" for index in PARAMETERS[sheet].indices if index not in OPTIONAL_INDICES} | row
        if sheet in PARAMETERS or sheet == "Settings":
            rows[:] = [earlier for earlier in rows if earlier | {"value": 0} != row | {"value": 0}]
        rows.append(row)
    return {sheet: pd.DataFrame(rows, dtype=object) for sheet, rows in sheets.items()}


@pytest.mark.parametrize("title", SECTIONS)
def test_a_recipe_gives_its_figure_with_no_warning(plan, title):
    find, expected = DERIVED[title]
    outcome = plan(model_of(title), "highs")
    assert find(outcome) == pytest.approx(expected)
    assert re.findall(r"\*\*(.*?)\*\*", SECTIONS[title]) == [f"{expected:,.0f}"]
    assert outcome.problems == []


@pytest.mark.parametrize("title", SECTIONS)
def test_a_recipe_names_the_topics_that_have_its_sheets(title):
    asked = asked_for(re.findall(r"--with (\w+)", SECTIONS[title]), everything=False)
    assert {sheet for sheet, _ in rows_of(title)} <= chosen_sheets(Document("", {}), 2, asked, lay_out=False)
