"""The topics into which sheets fall. Every workbook has a few, and each of the others answers one need."""

from dataclasses import dataclass
from enum import Enum


class Topic(Enum):
    """In the order that users meet them. The value is what they type after `template --with`."""

    SETS = "sets"
    DEMAND = "demand"
    TECHNOLOGIES = "technologies"
    PLANTS = "plants"
    LIMITS = "limits"
    MARKETS = "markets"
    CONVERSION = "conversion"
    HYDRO = "hydro"
    STORAGE = "storage"
    SEASONS = "seasons"
    TRADE = "grid"
    EMISSIONS = "emissions"
    POLLUTANTS = "pollutants"
    RENEWABLES = "renewables"
    RELIABILITY = "reliability"
    OPERATION = "operation"
    FINANCE = "finance"
    MODES = "modes"
    RULES = "rules"
    SCENARIOS = "scenarios"
    WARNINGS = "warnings"


@dataclass(frozen=True)
class About:
    title: str
    need: str = ""
    """What a planner wants who adds it. Empty for the topics that every workbook has."""
    borrows: tuple[str, ...] = ()
    """Sheets of other topics that come with it."""
    builds_on: Topic | None = None


TOPICS = {
    Topic.SETS: About("Settings and sets"),
    Topic.DEMAND: About("Demand"),
    Topic.TECHNOLOGIES: About("Technologies"),
    Topic.PLANTS: About(
        "Plants", "List the plants that exist, those that are decided, and projects that are built whole or not at all."
    ),
    Topic.LIMITS: About(
        "Limits on capacity and output",
        "Limit what stands, is built or is produced: in each region, in a zone, or in the whole country.",
    ),
    Topic.MARKETS: About(
        "Buying and selling", "Buy fuel, and import or export power, at yearly or hourly prices.", ("InputRatio",)
    ),
    Topic.CONVERSION: About(
        "Conversion", "Turn one fuel into others, as in heat pumps, electrolysers and combined heat and power."
    ),
    Topic.HYDRO: About("Hydro", "Give dams their inflow and reservoir, or model a run-of-river plant.", ("Calendar",)),
    Topic.STORAGE: About(
        "Storage", "Add batteries, pumped hydro or tanks, with power and energy sized together or apart."
    ),
    Topic.SEASONS: About(
        "Seasons",
        "Carry stored energy from season to season, along a calendar of typical days.",
        builds_on=Topic.STORAGE,
    ),
    Topic.TRADE: About(
        "Trade and transmission", "Join regions by lines or pipelines, with their losses, and expand them."
    ),
    Topic.EMISSIONS: About("Emissions", "Count CO2, and cap it or put a price on it."),
    Topic.POLLUTANTS: About(
        "Several emissions", "Count more than one emission, such as CO2 and SO2.", builds_on=Topic.EMISSIONS
    ),
    Topic.RENEWABLES: About("Renewable targets", "Require a renewable share, nationally or by region.", ("Groups",)),
    Topic.RELIABILITY: About("Reliability", "Keep a reserve margin, or put a cost on unserved demand.", ("Groups",)),
    Topic.OPERATION: About("Operating limits", "Allow for maintenance, minimum load and ramping."),
    Topic.FINANCE: About(
        "Finance", "Give each technology its own cost of capital, or say how many years a planning year stands for."
    ),
    Topic.MODES: About(
        "Activity and modes", "Let a plant operate in several ways, such as on gas or on oil.", ("InputRatio",)
    ),
    Topic.RULES: About(
        "Rules of your own", "Write a limit of your own, such as on a share, on growth or in every hour.", ("Groups",)
    ),
    Topic.SCENARIOS: About("Scenarios", "Describe your scenarios, and base one on another."),
    Topic.WARNINGS: About("Warnings"),
}

OPTIONAL_TOPICS = tuple(topic for topic in Topic if TOPICS[topic].need)
