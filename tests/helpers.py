"""Small models written as text, and ways to save, check and run them."""

import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import esm_xl
from esm_xl.checks import Checker
from esm_xl.reading import read_document

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "esm_xl"]

# One plant serves 100 MWh: 40 in hour 1 and 60 in hour 2. It lasts 20 years, of which the horizon uses one, so a MW
# costs 1000/20 = 50 net of salvage. The optimum is 60 * 50 + 100 * 10 = 4000.
ONE_PLANT = {
    "Settings": "setting,value; DiscountRate,0.05",
    "Years": "year; 2030",
    "Regions": "region; North",
    "Technologies": "technology; Gas",
    "Fuels": "fuel; Power",
    "Hours": "hour; 1; 2",
    "Demand": "year,region,fuel,value; *,North,Power,100",
    "DemandProfile": "hour,value; 1,0.4; 2,0.6",
    "OutputRatio": "technology,fuel,value; *,Power,1",
    "InvestmentCost": "technology,value; Gas,1000",
    "VariableCost": "technology,value; Gas,10",
    "OperationalLife": "technology,value; *,20",
}

# Gas is cheap and dirty and Clean is dear; neither needs capacity.
TWO_FUELS = {
    "Technologies": "technology; Gas; Clean",
    "InvestmentCost": None,
    "VariableCost": "technology,value; Gas,10; Clean,30",
    "EmissionRatio": "technology,value; Gas,0.5",
}

# Solar (5 a MW, net) shines in hour 1 only. A MWh of battery costs 5, net.
SOLAR_AND_BATTERY = {
    "Technologies": "technology; Solar",
    "InvestmentCost": "value; 100",
    "VariableCost": None,
    "TagDispatchableTechnology": "value; 0",
    "CapacityFactor": "hour,value; 1,1; 2,0",
    "Storages": "storage; Battery",
    "E2PRatio": "value; 1",
    "StorageChargeEfficiency": "value; 0.9",
    "StorageDischargeEfficiency": "value; 0.8",
    "InvestmentCostStorage": "value; 50",
    "StorageOperationalLife": "value; 10",
}

# Gas can stand only in South, and a fifth of what it sends North is lost.
ACROSS_A_LINK = {
    "Regions": "region; North; South",
    "MaxCapacity": "region,value; North,0",
    "TradeDistance": "from_region,to_region,value; North,South,200",
    "TradeLossFactor": "value; 0.001",
    "Links": "link,from_region,to_region,fuel; Line,North,South,Power",
    "InvestmentCostTransmission": "value; 400",
    "TransmissionOperationalLife": "value; 40",
}


def cell(text):
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text or None


def rows(table):
    if not isinstance(table, str):
        return table
    return [[cell(part.strip()) for part in line.split(",")] for line in table.split(";")]


def sheets(*layers, **changes):
    """ONE_PLANT with sheets replaced, as rows of cells. None removes a sheet."""
    merged = dict(ONE_PLANT)
    for layer in (*layers, changes):
        merged |= layer
    return {name: rows(table) for name, table in merged.items() if table is not None}


def tables(*layers, **changes):
    return {
        name: pd.DataFrame(body, columns=head, dtype=object)
        for name, (head, *body) in sheets(*layers, **changes).items()
    }


def settings(**values):
    return [["setting", "value"], *map(list, ({"DiscountRate": 0.05} | values).items())]


def save(path, *layers, edit=None, **changes):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets(*layers, **changes).items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    if edit:
        edit(book)
    book.save(path)
    return path


def checked(source, scenario=None):
    checker = Checker(read_document(source))
    return checker.check_for_solving(checker.scenario(scenario))


def inputs_of(source, scenario=None):
    found = checked(source, scenario)
    assert found.usable, found.problems
    return found.inputs


def values_of(inputs, name):
    """A parameter as a plain array over its declared indices."""
    return inputs[name].values


def same_inputs(one, other):
    assert one.members == other.members
    assert {**one.settings, "ModelName": ""} == {**other.settings, "ModelName": ""}
    for name in ("weight", "duration", "run"):
        np.testing.assert_allclose(getattr(one, name).values, getattr(other, name).values, rtol=1e-14)
    np.testing.assert_array_equal(one.link_ends, other.link_ends)
    for name in one.fields:
        np.testing.assert_allclose(values_of(one, name), values_of(other, name), rtol=1e-14, err_msg=name)


def problems(source):
    """Without the warning that two hours are no year, which every tiny model earns."""
    return [problem for problem in esm_xl.check(source).problems if problem.code != "hour-weights"]


def places(source):
    return [(problem.severity, problem.code, problem.sheet, problem.cell) for problem in problems(source)]


def run(*arguments, command=COMMAND, **options):
    return subprocess.run(
        [*command, *map(str, arguments)], capture_output=True, encoding="utf-8", errors="replace", **options
    )


def run_json(*arguments, **options):
    done = run(*arguments, "--json", **options)
    assert "Traceback" not in done.stderr
    return done.returncode, json.loads(done.stdout)


def column(outcome, table, name="value", **where):
    found = outcome.tables[table]
    for index, member in where.items():
        found = found[found[index] == member]
    return found[name].tolist()


def assert_derived(outcome, objective, binding=None):
    """`binding` is a limit's parameter, its cell and its worth."""
    assert outcome.status == "optimal", outcome.problems
    assert outcome.objective == pytest.approx(objective, rel=1e-9)
    assert sum(column(outcome, "Costs", "discounted")) == pytest.approx(objective, rel=1e-9)
    if binding:
        parameter, address, worth = binding
        assert column(outcome, "BindingLimits", "worth", parameter=parameter) == pytest.approx([worth])
        assert column(outcome, "BindingLimits", "cell", parameter=parameter)[0].endswith(f"!{address}")


def sheet_values(path, name):
    # Read-only parses this sheet alone, and none of the charts.
    sheet = openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), read_only=True, data_only=True)[name]
    return [list(row) for row in sheet.iter_rows(values_only=True)]


def sheet_text(path, name):
    return " | ".join(str(value) for row in sheet_values(path, name) for value in row if value is not None)
