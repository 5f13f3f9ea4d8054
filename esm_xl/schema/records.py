"""The sheets whose rows are records with several columns, and neither members of a set nor values of a parameter."""

from esm_xl.schema.declarations import ANY, POSITIVE, TAG, Column, Range, SetSheet, Topic

_YEAR = Range(0, 9999, whole=True)

TERM_INDICES = {
    "Capacity": ("region", "technology"),
    "NewCapacity": ("region", "technology"),
    "Activity": ("region", "technology", "mode"),
    "Production": ("region", "technology", "mode", "fuel"),
    "Use": ("region", "technology", "mode", "fuel"),
    "Emissions": ("region", "technology", "mode", "emission"),
    "Purchase": ("region", "fuel"),
    "Sale": ("region", "fuel"),
}
"""The quantities that a limit's term can be of, and the indices by which each can be narrowed."""

PLANTS = SetSheet(
    "Plants", "plant", Topic.PLANTS,
    "Named units: those that exist, those that are decided, and projects that are built whole or not at all.",
    (
        Column("region", "Where it stands. Empty: its technology's home_region, or the only region."),
        Column("technology", "What it is, which gives its costs and how it operates.", required=True),
        Column("capacity", "Its size, in the PowerUnit.", POSITIVE, required=True),
        Column(
            "status", "existing (paid for), committed (must be built) or candidate (the plan decides).",
            required=True, choices=("existing", "committed", "candidate"),
        ),
        Column("start", "Its first year; for a candidate, the earliest. Empty: from the start.", _YEAR),
        Column("retire", "For an existing plant, the first year without it. Empty: start plus its life.", _YEAR),
        Column("include", "Type no to leave the plant out.", TAG, 1),
        Column("scenario", "A plant's row in a scenario replaces its base row."),
    ),
    required=False, since=2,
)  # fmt: skip

GROUPS = SetSheet(
    "Groups", "group", Topic.LIMITS,
    "Zones of regions and families of technologies, one member to a row. On a limit, a group limits their sum.",
    (Column("region", "A region of the group."), Column("technology", "Or else a technology of the group.")),
    required=False, since=2,
)  # fmt: skip

LIMIT_TERMS = SetSheet(
    "LimitTerms", "limit", Topic.RULES,
    "What your own rules add up: value times a quantity, summed over every index that is left empty.",
    (
        Column("quantity", "What is counted.", required=True, choices=tuple(TERM_INDICES)),
        Column("value", "What it is multiplied by.", ANY, required=True),
        Column("year", "The year in whose rule the term stands. Empty: every year's."),
        Column("region", "Only this region, or group of regions."),
        Column("technology", "Only this technology, or group of technologies."),
        Column("mode", "Only this mode."),
        Column("fuel", "Only this fuel."),
        Column("emission", "Only this emission."),
        Column("lag", "Type 1 for the quantity of the planning year before.", Range(0, 1, whole=True), 0),
        Column("scenario", "A rule's rows in a scenario replace its base rows."),
    ),
    required=False, since=2,
)  # fmt: skip

CALENDAR = SetSheet(
    "Calendar", "period", Topic.SEASONS,
    "The year in order: which period of Hours comes when. Without it, the periods follow each other as listed.",
    (Column("repeats", "How often in a row. A period's repeats add up to its weight / duration.", POSITIVE, 1),),
    required=False, since=2,
)  # fmt: skip

RECORDS = {declared.name: declared for declared in (PLANTS, GROUPS, LIMIT_TERMS, CALENDAR)}
