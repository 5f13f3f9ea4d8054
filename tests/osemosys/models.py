"""Small invented OSeMOSYS models, as text."""

from esm_xl.importing import Units, read_osemosys, translate

# One plant serves 100 a year, 60% of it in the half of the year that is DAY: a rate of 120. With a unit of 2 that takes
# a capacity of 60, which lasts one year. Without discounting, the optimum is 60 * 10 + 100 * 3 = 900.
ONE_PLANT = {
    "REGION": "R",
    "YEAR": "2030",
    "TIMESLICE": "DAY NIGHT",
    "TECHNOLOGY": "GAS",
    "FUEL": "ELC",
    "MODE_OF_OPERATION": "1",
    "DiscountRate": "default 0 :=",
    "YearSplit": "default 0.5 :=",
    "SpecifiedAnnualDemand": "default 0 := [R,ELC,*] 2030 100",
    "SpecifiedDemandProfile": "default 0 := [R,ELC,*,*]: 2030 := DAY 0.6 NIGHT 0.4",
    "OutputActivityRatio": "default 0 := R GAS ELC 1 2030 1",
    "CapacityToActivityUnit": "default 2 :=",
    "CapitalCost": "default 0 := R GAS 2030 10",
    "VariableCost": "default 0 := R GAS 1 2030 3",
}

# SUN shines by day only, and PUMP stores its output (mode 1, with a fifth lost) and gives it back (mode 2).
PUMPED_STORAGE = {
    "TECHNOLOGY": "SUN PUMP",
    "MODE_OF_OPERATION": "1 2",
    "STORAGE": "DAM",
    "SEASON": "1",
    "DAYTYPE": "1",
    "DAILYTIMEBRACKET": "1 2",
    "Conversionls": "default 1 :=",
    "Conversionld": "default 1 :=",
    "Conversionlh": "default 0 := DAY 1 1 NIGHT 2 1",
    "OutputActivityRatio": "default 0 := R SUN ELC 1 2030 1 R PUMP ELC 2 2030 1",
    "InputActivityRatio": "default 0 := R PUMP ELC 1 2030 1.25",
    "CapacityFactor": "default 1 := R SUN NIGHT 2030 0",
    "CapitalCost": "default 0 := R SUN 2030 10",
    "VariableCost": None,
    "TechnologyToStorage": "default 0 := R PUMP DAM 1 1",
    "TechnologyFromStorage": "default 0 := R PUMP DAM 2 1",
    "StorageMaxChargeRate": "default 999 :=",
    "StorageMaxDischargeRate": "default 999 :=",
    "ResidualStorageCapacity": "default 0 :=",
    "OperationalLifeStorage": "default 1 :=",
    "CapitalCostStorage": "default 730 :=",
}


def mathprog(*layers, **changes):
    """ONE_PLANT with statements replaced, one to a line. None removes one. Names in capitals are sets."""
    merged = dict(ONE_PLANT)
    for layer in (*layers, changes):
        merged |= layer
    statements = (
        f"set {name} := {body};" if name.isupper() else f"param {name} {body};"
        for name, body in merged.items()
        if body is not None
    )
    return "\n".join([*statements, "end;\n"])


def saved(folder, text):
    path = folder / "model.txt"
    path.write_text(text, encoding="utf-8", newline="")
    return path


def translated(folder, *layers, units=None, **changes):
    return translate(read_osemosys(saved(folder, mathprog(*layers, **changes))), units or Units())
