"""The rows of the Settings sheet."""

from math import inf

from esm_xl.schema.declarations import SIGNED_LIMIT, Range, Setting

FORMAT_VERSION = 2
"""The newest format that this release reads. A workbook that states none is in format 1."""

_NO_YES = ("no", "yes")

_DECLARED = (
    Setting("ModelName", None, "The title of the results.", default_text="the file's name"),
    Setting(
        "DiscountRate", None, "The yearly rate at which later costs count for less: 0.05 or 5%.",
        Range(0, 1, high_open=True, fraction=True), unit="per year", default_text="required", required=True,
    ),
    Setting(
        "ModelPeriodEmissionLimit", inf, "The most that may be emitted over all years together.",
        SIGNED_LIMIT, unit="{emission}", default_text="none",
    ),
    Setting(
        "StorageRetirement", "no", "yes: storage retires at the end of its life. no: it lasts for ever.",
        choices=_NO_YES,
    ),
    Setting(
        "StorageBoundary", "half",
        "half: storage starts and ends each period of hours half full. cyclic: it ends where it starts, at any level.",
        choices=("half", "cyclic"),
    ),
    Setting(
        "SalvageMethod", "build_year",
        "When the life left in an asset is credited: in the year it is built, or at the end of the horizon. "
        "sinking_fund is at the end, with slower depreciation.",
        choices=("build_year", "horizon_end", "sinking_fund"), choices_since_2=("sinking_fund",),
    ),
    Setting(
        "OperatingCostDiscounting", "first_year",
        "first_year: operating costs between planning years are discounted as the first. each_year: year by year. "
        "mid_year: from the middle of each.",
        choices=("first_year", "each_year", "mid_year"), choices_since_2=("mid_year",),
    ),
    Setting(
        "RatioBasis", "output",
        "output: ratios and variable costs are per unit of output. activity: per unit of activity, which allows modes.",
        choices=("output", "activity"), since=2,
    ),
    Setting(
        "Foresight", inf,
        "How many planning years are seen at a time. The first one's builds are kept, and planning moves on a year. "
        "Leave it empty to see all years, which gives the least-cost plan.",
        Range(1, whole=True, unlimited=True), default_text="all years", since=2,
    ),
    Setting("InterpolateYears", "no", "yes: a series is a straight line between the years given.", choices=_NO_YES),
    Setting(
        "NormalizeDemandProfile", "no", "yes: DemandProfile holds raw load, in any unit of power, and not shares.",
        choices=_NO_YES,
    ),
    Setting(
        "UnknownNames", "error", "ignore: rows that name something outside the sets are skipped, with a warning.",
        choices=("error", "ignore"),
    ),
    Setting("Currency", "USD", "The label for money. Nothing is converted."),
    Setting("PowerUnit", "MW", "The label for capacity and flows. Nothing is converted."),
    Setting("EnergyUnit", "MWh", "The label for energy: the power unit times an hour. Nothing is converted."),
    Setting("EmissionUnit", "t", "The label for emissions. Nothing is converted."),
    Setting("Solver", "cbc", "cbc, highs, or any other solver that PuLP knows. The --solver option wins."),
    Setting(
        "FormatVersion", 1, "The version of this workbook's format. In 2, the duration of hours follows their stamps.",
        Range(1, whole=True),
    ),
)  # fmt: skip

SETTINGS = {declared.name: declared for declared in _DECLARED}
