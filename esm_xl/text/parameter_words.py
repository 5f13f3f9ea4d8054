"""A parameter and some of its members, as a reader would say them."""

import re
from collections.abc import Mapping

_OWN_WORDS = {
    "E2PRatio": "Hours of storage",
    "StorageLosses": "Share of stored energy kept per hour",
    "TagDispatchableTechnology": "Dispatchability",
    "TagRenewable": "Renewable status",
    "TagFixedOutputRatio": "Fixed mix of outputs",
    "TagRetirable": "Early closure",
    "TagSeasonalStorage": "Seasonal use",
    "YearlyDifferenceMultiplier": "Years that a planning year stands for",
}
_SPELLED_OUT = {"max": "maximum", "min": "minimum", "residual": "existing"}
_BEFORE_MEMBER = {
    **dict.fromkeys(("technology", "storage", "link", "plant", "limit"), "of"),
    "mode": "in mode",
    **dict.fromkeys(("fuel", "emission"), "for"),
    "from_region": "from",
    "to_region": "to",
    "region": "in",
    "hour": "in hour",
    "year": "in",
}


def parameter_in_words(name: str, members: Mapping[str, str]) -> str:
    """Such as: Investment cost of Solar in North. `members` are by index."""
    kind_first = re.sub(r"(.+)(StoragePower|Storage|Transmission)$", r"\2\1", name) if "Cost" in name else name
    words = [_SPELLED_OUT.get(word.lower(), word.lower()) for word in re.findall(r"[A-Z][a-z]*", kind_first)]
    about = [f"{before} {members[index]}" for index, before in _BEFORE_MEMBER.items() if index in members]
    return " ".join([_OWN_WORDS.get(name) or " ".join(words).capitalize(), *about])
