"""The sets: what a model is made of."""

from esm_xl.schema.declarations import POSITIVE, SHARE, TAG, Column, Range, SetSheet, Topic

_INCLUDE = Column("include", "Type no to switch the member off, along with every row that names it.", TAG, 1)
_COLOR = Column("color", "Its colour in charts, such as #F2C14E or orange.")
_HOME = Column("home_region", "The one region in which it exists. Empty: it may be in any.", since=2)

_DECLARED = (
    SetSheet(
        "Years", "year", Topic.SETS, "The planning years: those in which capacity can be built.", (_INCLUDE,),
        range=Range(0, 9999, whole=True),
    ),
    SetSheet("Regions", "region", Topic.SETS, "The places that each balance their own supply and demand.", (_INCLUDE,)),
    SetSheet(
        "Technologies", "technology", Topic.SETS,
        "Everything that makes or converts a fuel: power plants, boilers, mines.", (_HOME, _COLOR, _INCLUDE),
    ),
    SetSheet("Fuels", "fuel", Topic.SETS, "The forms of energy: power, heat, gas, hydrogen.", (_INCLUDE,)),
    SetSheet(
        "Hours", "hour", Topic.SETS, "The time steps of a year, in order: numbers, labels or timestamps.",
        (
            Column("weight", "How many hours of the year the step stands for. Weights add up to 8,760.", POSITIVE, 1),
            Column(
                "duration", "How many hours the step lasts, for storage and ramping. Format 2 takes it from stamps.",
                POSITIVE, 1,
            ),
            Column("period", "Neighbouring steps with the same label are one period in time order, such as a day."),
            _INCLUDE,
        ),
    ),
    SetSheet(
        "Storages", "storage", Topic.STORAGE, "Batteries, pumped hydro, tanks and caverns.", (_HOME, _COLOR, _INCLUDE),
        required=False,
    ),
    SetSheet(
        "Links", "link", Topic.TRADE, "Lines and pipelines between two regions. Each works in both directions.",
        (
            Column("from_region", "The region at one end.", required=True),
            Column("to_region", "The region at the other end.", required=True),
            Column("fuel", "The fuel that it carries.", required=True),
            _INCLUDE,
        ),
        required=False,
    ),
    SetSheet(
        "Emissions", "emission", Topic.POLLUTANTS,
        "What is emitted, if more than one thing is. A row that names no emission is about the first.",
        (Column("emission_unit", "Its label, such as t or kg. Empty: the setting EmissionUnit."), _INCLUDE),
        required=False, since=2,
    ),
    SetSheet(
        "Modes", "mode", Topic.MODES,
        "The ways that a technology can operate, such as on gas or on oil. Needs RatioBasis = activity.", (_INCLUDE,),
        required=False, since=2,
    ),
    SetSheet(
        "Limits", "limit", Topic.RULES, "Rules of your own: MinLimit ≤ the sum of their LimitTerms ≤ MaxLimit.",
        (
            Column(
                "every", "year (the default): a rule for each year. hour: for each step. horizon: one for all years.",
                choices=("year", "hour", "horizon"),
            ),
            _INCLUDE,
        ),
        required=False, since=2,
    ),
)  # fmt: skip

SETS = {declared.name: declared for declared in _DECLARED}

SET_OF_INDEX = {declared.index: declared for declared in _DECLARED} | {
    "from_region": SETS["Regions"],
    "to_region": SETS["Regions"],
}

SCENARIOS = SetSheet(
    "Scenarios", "scenario", Topic.SCENARIOS,
    "The scenarios. A scenario's values are the rows that name it in a sheet's scenario column.",
    (
        Column("description", "What the scenario asks."),
        Column("based_on", "Scenarios whose rows apply first, separated by commas. Later ones win."),
        Column(
            "probability", "How likely it is, such as 25%, for esm-xl hedge. Empty cells share what is left of 100%.",
            SHARE, since=2,
        ),
    ),
    required=False,
)  # fmt: skip

ACCEPTED_WARNINGS = SetSheet(
    "AcceptedWarnings", "code", Topic.WARNINGS,
    "Warnings that you have considered, by the code in their brackets. Say why under note. They are listed apart.",
    (Column("sheet", "The sheet that the warning names, or * for any."),),
    required=False, since=2,
)  # fmt: skip
