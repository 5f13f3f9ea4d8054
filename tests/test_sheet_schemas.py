"""The Pandera schema of each sheet."""

from datetime import datetime

import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.errors import SchemaError, SchemaErrors

import esm_xl
from esm_xl.checks.schemas import failures
from esm_xl.checks.sheet_schemas import sheet_schemas
from esm_xl.reading import read_document
from tests.helpers import ACROSS_A_LINK, ROOT, problems, settings, tables

AS_TYPED = ACROSS_A_LINK | {
    "Settings": settings(InterpolateYears="yes", StorageBoundary="Cyclic"),
    "Technologies": "technology,include; Gas,; Coal,no",
    "Hours": [["hour", "weight"], [datetime(2030, 1, 1, 0), 4380], [datetime(2030, 1, 1, 1), 4380]],
    "DemandProfile": "hour,value; 2030-01-01T00:00Z,0.4; 01/01/2030 01:00,0.6",
    "InvestmentCost": "technology,2025,2035; GAS,900,1100; Coal,-1,-1; Thermal plant,,",
    "VariableCost": "technology,value,scenario,note; *,10,,mine; gas,12,High,",
    "Scenarios": "scenario; high",
}


def test_tables_as_read_pass():
    for source in (tables(AS_TYPED), min((ROOT / "examples").glob("*.xlsx"))):
        schemas, read = sheet_schemas(read_document(source)), esm_xl.read(source)
        assert schemas.keys() == read.keys()
        for name, table in read.items():
            assert set(schemas[name].validate(table).index) <= set(table.index)


@pytest.mark.parametrize(
    ("sheet", "column", "entry"),
    [
        ("InvestmentCost", "value", -5),
        ("InvestmentCost", "value", "ten"),
        ("InvestmentCost", "technology", "Gaz"),
        ("InvestmentCost", "technology", None),
        ("InvestmentCost", "year", 2030.5),
        ("VariableCost", "scenario", "Hihg"),
        ("DemandProfile", "hour", datetime(2031, 1, 1)),
        ("Hours", "weight", 0),
        ("Years", "year", 2030.5),
        ("Links", "to_region", "East"),
        ("Settings", "value", 5),
        ("Settings", "setting", "Discount"),
    ],
)
def test_what_check_refuses_fails(sheet, column, entry):
    schema, read = sheet_schemas(read_document(tables(AS_TYPED)))[sheet], esm_xl.read(tables(AS_TYPED))
    changed = read[sheet].astype({column: object})
    changed.loc[changed.index[0], column] = entry
    with pytest.raises(SchemaError):
        schema.validate(changed)
    assert sheet in {found.sheet for found in problems(read | {sheet: changed}) if found.severity == "error"}


def test_a_year_between_planning_years_needs_interpolation():
    source = tables(FixedCost="year,value; 2031,5")
    with pytest.raises(SchemaError):
        sheet_schemas(read_document(source))["FixedCost"].validate(esm_xl.read(source)["FixedCost"])


def test_a_schema_says_what_it_allows():
    columns = sheet_schemas(read_document(tables()))["InvestmentCost"].columns
    assert columns["technology"].metadata == {"members": ["Gas", "*"]}
    assert (str(columns["value"].dtype), columns["value"].metadata) == ("float64", {"range": "at least 0"})


def test_a_check_that_crashes_lets_no_row_pass():
    schema = pa.DataFrameSchema({"value": pa.Column(checks=pa.Check(lambda values: values.no_such_method()))})
    with pytest.raises(SchemaErrors):
        list(failures(schema, pd.DataFrame({"value": [1.0]})))
