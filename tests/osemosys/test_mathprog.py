"""GNU MathProg data: every way of writing the same values, and faults that name their line."""

import random
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esm_xl.data import limits
from esm_xl.data.problems import InputError
from esm_xl.importing import Units, read_osemosys, translate
from tests.osemosys.models import PUMPED_STORAGE, mathprog, saved

TECHNOLOGIES, YEARS = ["GAS", "gas.2", "it's; #1"], ["2030", "2031"]
SETS = "set REGION := R; set TIMESLICE := ALL; set FUEL := ELC; set MODE_OF_OPERATION := 1; set YEAR := 2031, 2030;"


def name(member):
    return "'" + member.replace("'", "''") + "'" if " " in member else member


def table(rows, columns, value):
    yield from (*map(name, columns), ":=")
    for row in rows:
        yield from (name(row), *(value(row, column) for column in columns))


def plain(values):
    return [word for (t, y), value in values.items() for word in ("R", name(t), y, value)]


STYLES = {
    "plain": lambda v: ["CapitalCost default 7 :=", *plain(v)],
    "tabbing": lambda v: ["default 7 : CapitalCost :=", *plain(v)],
    "tabbing with a set and a neighbour": lambda v: [
        "default 7 : PAIRS : FixedCost CapitalCost :=",
        *(word for (t, y), value in v.items() for word in ("R", name(t), y, ".", value)),
    ],
    "slices": lambda v: [
        "CapitalCost default 7",
        *(word for (t, y), value in v.items() for word in ("[", "R", name(t), "*", "]", y, value)),
    ],
    "table": lambda v: [
        "CapitalCost default 7 := [R,*,*] :",
        *table(TECHNOLOGIES, YEARS, lambda t, y: v.get((t, y), ".")),
    ],
    "transposed": lambda v: [
        "CapitalCost default 7 := [R,*,*] (tr)",
        *table(YEARS, TECHNOLOGIES[:1], lambda y, t: v.get((t, y), ".")),
        ":",
        *table(YEARS, TECHNOLOGIES[1:], lambda y, t: v.get((t, y), ".")),
    ],
    "years first, as early versions have it": lambda v: [
        "CapitalCost default 7 := [*,*,R] :",
        *table(YEARS, TECHNOLOGIES, lambda y, t: v.get((t, y), ".")),
    ],
}

numbers = st.floats(allow_nan=False, allow_infinity=False).map(repr) | st.sampled_from(["0.", ".5", "+1E3", "007"])
spaces = st.sampled_from([" ", "\t", "\r\n", ",", " \r ", " # it's ; param\n", "/* a ; \n ' */"])


@settings(max_examples=80)
@given(
    st.dictionaries(st.sampled_from(list(product(TECHNOLOGIES, YEARS))), numbers),
    st.sampled_from(list(STYLES)),
    st.lists(spaces, min_size=1, max_size=5),
)
def test_every_style_gives_the_same_values(tmp_path_factory, values, style, gaps):
    words = ["param", *STYLES[style](values), ";", "set TECHNOLOGY :=", *map(name, TECHNOLOGIES), ";"]
    text = "".join(word + gaps[place % len(gaps)] for place, word in enumerate(words))
    read = read_osemosys(saved(tmp_path_factory.getbasetemp(), f"data;\n{text}\n{SETS}"))["CapitalCost"]
    for technology in TECHNOLOGIES:
        assert read.over_years("R", technology).tolist() == [float(values.get((technology, y), 7)) for y in YEARS]


def test_damaged_text_is_read_or_refused_and_never_crashes(tmp_path):
    rng, words, refused = random.Random(0), mathprog(PUMPED_STORAGE).replace(";", " ;").split(" "), 0
    strays = [*";:[]*().,'\"#\0", ":=", "/*", "(tr)", "param", "set", "default", "-1", "0", "1e999", "1e300", "\n", ""]
    for _ in range(200):
        damaged = list(words)
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(len(damaged))
            damaged[place : place + rng.randint(0, 1)] = [rng.choice(rng.choice([strays, words]))]
        try:
            translate(read_osemosys(saved(tmp_path, " ".join(damaged))), Units())
        except InputError as fault:
            refused += 1
            assert str(fault)
    assert 100 < refused < 200


@pytest.mark.parametrize(
    ("statement", "line", "code", "words"),
    [
        ("param FixedCost := [R,*,*]: 2030 :=\nGSA 5;", 2, "osemosys-data", "'GSA' is not in the set TECHNOLOGY"),
        ("param FixedCost := [R,*,*]: 2030 :=\nGAS\n;", 2, "osemosys-syntax", "Expected a value"),
        ("param FixedCost :=\n\nR GAS 2030 five;", 3, "osemosys-data", "needs a number here, and has 'five'"),
        ("param FixedCost := R GAS 2030 1\nR GAS 2030 2;", 2, "osemosys-data", "and 1 at model.txt, line 1"),
        ("param FixedCost := R GAS 2030 1\nparam ResidualCapacity := ;", 2, "osemosys-syntax", "Expected ';'"),
        ("set STORAGE := DAM\nset EMISSION := CO2;", 2, "osemosys-syntax", "Expected ';'"),
        ("param FixedCost := [R,*]\nGAS 1;", 2, "osemosys-data", "has the indices REGION, TECHNOLOGY and YEAR"),
        ("param FixedCost default\nlots := ;", 1, "osemosys-data", "The default of FixedCost is 'lots'"),
        ("\n/* no end", 2, "osemosys-syntax", "never closed"),
        ("\nvar NewCapacity{r in REGION} >= 0;", 2, "not-osemosys", "holds OSeMOSYS's equations"),
        ("\nparam RampRate default 0 := R GAS 0.3;", 2, "import-unknown-parameter", "cannot be carried over"),
        ("param FixedCosts := R GAS 2030 1;", 1, "import-unknown-parameter", "If it is FixedCost,"),
        ("param FixedCost :=\nR GAS 2030 -4;", 2, "import-unsupported", "FixedCost of R and GAS is -4"),
    ],
)
def test_a_fault_names_its_line(tmp_path, statement, line, code, words):
    with pytest.raises(InputError) as raised:
        translate(read_osemosys(saved(tmp_path, f"{statement}\n{mathprog()}")), Units())
    (problem,) = raised.value.problems
    assert problem.code == code and problem.message.startswith(f"model.txt, line {line}: ")
    assert words in problem.message


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 14: .* may be cut short"):
        read_osemosys(saved(tmp_path, mathprog().removesuffix(";\nend;\n")))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "m.dat").write_bytes(mathprog(TECHNOLOGY="GAS Éolien").encode(encoding))
    assert read_osemosys(tmp_path / "m.dat").sets["TECHNOLOGY"] == ["GAS", "Éolien"]


def test_what_has_no_values_is_only_noted(tmp_path):
    extras = 'param ResultsPath := "C:\\a;b"; param Ramp default 2 := ; set MODEperTECHNOLOGY[GAS] := (1, GAS);\n'
    model = read_osemosys(saved(tmp_path, extras + mathprog(FixedCost=":= R GAS 2099 5")))
    assert set(model.not_used) == {"ResultsPath", "Ramp", "MODEperTECHNOLOGY"}
    assert ["'Ramp'" in model.warnings[0].message, "2099" in model.warnings[1].message] == [True, True]


def test_the_size_limit_applies_to_what_is_held(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 3)
    with pytest.raises(InputError) as raised:
        read_osemosys(saved(tmp_path, mathprog()))
    assert [problem.code for problem in raised.value.problems] == ["too-large"]
