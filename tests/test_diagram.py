"""The energy-system diagram has the plan's flows, draws them to scale, and points at what is wrongly connected."""

import zipfile
from itertools import combinations
from xml.etree import ElementTree

import pytest

from esm_xl.writing.book import new_book
from esm_xl.writing.diagram import write_diagram
from esm_xl.writing.diagram.network import network_of
from tests import two_towns as towns
from tests.helpers import inputs_of, settings, sheet_values, tables

EMU = 9525
ODD_NAME = '=1+1 <a> & "b"'

# Power needs 40 and 60. Solar makes 200 in hour 1, of which 20 are sold and 10 drive the heat pump. The electrolyser
# takes 100, and its 50 of hydrogen give 25 through the tank and the turbine in hour 2.
# The other 35 come from 70 of bought gas, which also leaves 7 of ash.
LOOP = {
    "Settings": settings(FormatVersion=2, RatioBasis="activity", StorageBoundary="cyclic"),
    "Technologies": [["technology"], ["Solar"], ["Electrolyser"], ["Turbine"], ["Pump"], ["Stove"], [ODD_NAME]],
    "Fuels": "fuel; Power; Hydrogen; Gas; Heat; Ash; Wood",
    "Modes": "mode; Clean; Dirty",
    "Demand": "fuel,value; Power,100; Heat,30",
    "DemandProfile": "fuel,hour,value; Power,1,0.4; Power,2,0.6; Heat,1,1; Heat,2,0",
    "OutputRatio": [
        ["technology", "mode", "fuel", "value"],
        *(["Solar", None, "Power", 1], ["Electrolyser", None, "Hydrogen", 0.5], ["Pump", None, "Heat", 3]),
        *(["Turbine", "Clean", "Power", 1], ["Turbine", "Dirty", "Power", 1], ["Turbine", "Dirty", "Ash", 0.2]),
        *(["Stove", None, "Heat", 1], [ODD_NAME, None, "Power", 1]),
    ],
    "InputRatio": "technology,mode,fuel,value; Electrolyser,,Power,1; Pump,,Power,1; Stove,,Wood,1;"
    "Turbine,Clean,Hydrogen,2; Turbine,Dirty,Gas,2",
    "InvestmentCost": None,
    "VariableCost": [["technology", "value"], ["*", 1], [ODD_NAME, 1000]],
    "ResidualCapacity": "technology,value; Solar,200",
    "MaxCapacity": "technology,value; Solar,200; Electrolyser,100",
    "TagDispatchableTechnology": "technology,value; Solar,no",
    "CapacityFactor": "technology,hour,value; Solar,1,1; Solar,2,0",
    "PurchasePrice": "fuel,value; Gas,50",
    "SalePrice": "fuel,value; Power,2",
    "MaxSale": "fuel,value; Power,20",
    "Storages": "storage; Tank",
    "E2PRatio": "value; 1",
    "StorageDischargeEfficiency": "fuel,value; Hydrogen,1",
    "InvestmentCostStorage": "value; 1",
    "StorageOperationalLife": "value; 1",
}


class Drawn:
    """A solved model's diagram, as it is in the file."""

    def __init__(self, model, plan, path):
        inputs, outcome = inputs_of(model), plan(model, "highs")
        balance = outcome.tables["EnergyBalance"]
        network = network_of(inputs, balance[balance["year"] == inputs.members["year"][-1]])
        self.flows = {(f"{a.kind} {a.name}", f"{b.kind} {b.name}"): flow for (a, b), flow in network.flows.items()}
        with new_book(path, "") as book:
            write_diagram(book, inputs, outcome.tables)
        self.notes = {label: text for label, text, *_ in sheet_values(path, "EnergySystem")[2:] if label}
        drawing = ElementTree.fromstring(zipfile.ZipFile(path).read("xl/drawings/drawing1.xml"))
        self.shapes = {shape.find(".//{*}cNvPr").get("name"): shape for shape in drawing.findall(".//{*}sp")}
        self.labels = {
            name.removeprefix("Label of "): [text.text for text in shape.findall(".//{*}t")]
            for name, shape in self.shapes.items()
            if name.startswith("Label of ")
        }

    def box(self, name):
        """Left, top, right and bottom."""
        place, size = (self.shapes[name].find(f".//{{*}}xfrm/{{*}}{tag}").attrib for tag in ("off", "ext"))
        left, top = int(place["x"]) / EMU, int(place["y"]) / EMU
        return left, top, left + int(size["cx"]) / EMU, top + int(size["cy"]) / EMU

    def height(self, name):
        return self.box(name)[3] - self.box(name)[1]

    def ends_of_band(self, name):
        """Its top and bottom where it leaves, and where it arrives."""
        points = [(int(pt.get("x")), int(pt.get("y"))) for pt in self.shapes[name].findall(".//{*}pt")]
        ends = [[self.box(name)[1] + y / EMU for x, y in points if x == end[0]] for end in (min(points), max(points))]
        return [(min(heights), max(heights)) for heights in ends]


@pytest.fixture(scope="module")
def loop(plan, tmp_path_factory):
    return Drawn(tables(LOOP), plan, tmp_path_factory.mktemp("loop") / "drawn.xlsx")


@pytest.fixture(scope="module")
def many(plan, tmp_path_factory):
    """Plant n of 200 makes n MWh from twice as much gas. The first 50 are a group, and 40 more plants are idle."""
    plants = range(1, 241)
    model = tables(
        Settings=settings(FormatVersion=2),
        Technologies="technology;" + ";".join(f"P{n}" for n in plants),
        Fuels="fuel; Power; Gas",
        Hours="hour; 1",
        DemandProfile=None,
        Demand="fuel,value; Power,20100",
        InputRatio="fuel,value; Gas,2",
        PurchasePrice="fuel,value; Gas,1",
        InvestmentCost=None,
        VariableCost="technology,value;" + ";".join(f"P{n},{n}" for n in plants),
        MaxCapacity="technology,value;" + ";".join(f"P{n},{n}" for n in plants),
        Groups="group,technology;" + ";".join(f"Small,P{n}" for n in range(1, 51)),
    )
    return Drawn(model, plan, tmp_path_factory.mktemp("many") / "drawn.xlsx")


def test_the_flows_of_two_regions_with_a_line_and_a_battery(plan, tmp_path):
    drawn = Drawn(towns.two_towns(), plan, tmp_path / "drawn.xlsx")
    assert drawn.flows == pytest.approx(
        {
            ("technology Well", "fuel Gas"): towns.SOUTH_WELL[1] + towns.NORTH_WELL[1],
            ("unmet Gas", "fuel Gas"): towns.UNMET[1],
            ("fuel Gas", "demand Gas"): 88_000,
            ("fuel Gas", "technology Turbine"): 2 * towns.TURBINE[1],
            ("technology Turbine", "fuel Power"): towns.TURBINE[1],
            ("technology Solar", "fuel Power"): towns.SOLAR[1],
            ("fuel Power", "storage Battery"): 2000 * 20,
            ("storage Battery", "fuel Power"): 6000 * 6,
            ("fuel Power", "lost Power"): towns.EXPORTED[1] / 5,
            ("fuel Power", "unused Power"): towns.CURTAILED[1],
            ("fuel Power", "demand Power"): towns.POWER_DEMAND[1],
        }
    )
    assert drawn.labels["Turbine"] == ["Turbine", "2,160 → 1,080 GWh"]
    assert drawn.labels["UNMET: Gas"] == ["UNMET: Gas", "4 GWh"]
    assert list(drawn.notes) == ["No input"]


def test_the_flows_of_a_loop_with_modes_and_markets(loop):
    assert {edge: flow for edge, flow in loop.flows.items() if flow} == pytest.approx(
        {
            ("technology Solar", "fuel Power"): 200,
            ("fuel Power", "demand Power"): 100,
            ("fuel Power", "sold Power"): 20,
            ("fuel Power", "unused Power"): 30,
            ("fuel Power", "technology Pump"): 10,
            ("technology Pump", "fuel Heat"): 30,
            ("fuel Heat", "demand Heat"): 30,
            ("fuel Power", "technology Electrolyser"): 100,
            ("technology Electrolyser", "fuel Hydrogen"): 50,
            ("fuel Hydrogen", "storage Tank"): 50,
            ("storage Tank", "fuel Hydrogen"): 50,
            ("fuel Hydrogen", "technology Turbine"): 50,
            ("bought Gas", "fuel Gas"): 70,
            ("fuel Gas", "technology Turbine"): 70,
            ("technology Turbine", "fuel Power"): 60,
            ("technology Turbine", "fuel Ash"): 7,
            ("fuel Ash", "unused Ash"): 7,
        }
    )


def test_bars_and_bands_are_to_scale_and_balance(loop):
    pixels = loop.height("Solar") / 200
    sizes = {"Power": 260, "Turbine": 120, "Tank": 50, "Lost in Turbine: 53 MWh": 53, "Gained in Pump: 20 MWh": 20}
    assert {name: loop.height(name) / pixels for name in sizes} == pytest.approx(sizes, abs=0.01)
    arriving = sorted(loop.ends_of_band(name)[1] for name in ("Solar → Power: 200 MWh", "Turbine → Power: 60 MWh"))
    leaving = sorted(loop.ends_of_band(name)[0] for name in loop.shapes if name.startswith("Power → "))
    for bands in (arriving, leaving):
        tops, bottoms = zip(*bands, strict=True)
        assert (*tops, loop.box("Power")[3]) == pytest.approx((loop.box("Power")[1], *bottoms), abs=0.01)


def test_flows_go_from_left_to_right_but_for_one_in_a_loop(loop):
    lefts = [loop.box(name)[0] for name in ("Bought: Gas", "Gas", "Turbine", "Power", "Electrolyser", "Demand: Power")]
    assert lefts == sorted(set(lefts))
    assert loop.box("Tank")[0] == loop.box("Hydrogen")[0] and loop.box("Tank")[1] > loop.box("Hydrogen")[3]


def test_what_is_wrongly_connected_is_named(loop):
    assert {label: text.split(". ")[0] for label, text in loop.notes.items()} == {
        "Goes nowhere": "Ash",
        "No supply": "Wood",
        "More out than in": "Pump (3 times)",
        "No input": "Solar",
        "Idle in every year": f"Stove and {ODD_NAME}.",
    }
    assert loop.labels[ODD_NAME] == [ODD_NAME, "idle"] and loop.labels["Wood"] == ["Wood", "none"]


def test_hundreds_of_technologies_become_groups_and_other(many):
    # Beside the group and Other, a column holds the 16 largest. Other has 51 to 184.
    assert "Gas → Small (50): 2.55 GWh" in many.shapes
    assert many.labels["Other (134)"][1] == "31.5 → 15.7 GWh"
    assert [name for name in many.labels if name[1].isdigit()] == [f"P{n}" for n in range(185, 201)]
    assert many.notes["Idle in every year"].startswith("P201, P202")


def test_a_huge_count_that_is_no_energy_is_named_and_not_drawn(plan, tmp_path):
    model = tables(
        Technologies="technology; Gas; Counter",
        Fuels="fuel; Power; Jobs",
        OutputRatio="technology,fuel,value; Gas,Power,1; Counter,Jobs,1",
        MinAnnualProduction="technology,value; Counter,5000",
        VariableCost="value; 1",
    )
    drawn = Drawn(model, plan, tmp_path / "drawn.xlsx")
    assert list(drawn.labels) == ["Gas", "Power", "Demand: Power"] and drawn.notes["Not drawn"].startswith("Jobs.")


@pytest.mark.parametrize("model", ["loop", "many"])
def test_shapes_stay_in_the_frame_and_labels_apart(model, request):
    drawn = request.getfixturevalue(model)
    _, _, width, height = drawn.box("Frame")
    for left, top, right, bottom in map(drawn.box, drawn.shapes):
        assert min(left, top, width - right, height - bottom) > -0.01
    for one, other in combinations([drawn.box(f"Label of {name}") for name in drawn.labels], 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]
