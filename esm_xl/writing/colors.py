"""Colours that readers tell apart, colour-blind readers too, and which of them each technology and storage gets."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from esm_xl.data.inputs import Inputs

# tests/test_colors.py measures the distance between any two of these fourteen, with each kind of colour blindness.
DARK_BLUE, ORANGE, TEAL, WINE, SKY, YELLOW = "#203B74", "#F5852A", "#2BA496", "#A13964", "#97CEFD", "#F9D74B"
PURPLE, OLIVE, BROWN, PINK, BLUE, BLACK = "#9373EB", "#65895A", "#6E5036", "#E09DC4", "#1C63A5", "#363635"
PALETTE = (DARK_BLUE, ORANGE, TEAL, WINE, SKY, YELLOW, PURPLE, OLIVE, BROWN, PINK, BLUE, BLACK)
OTHERS_COLOR, UNMET_COLOR = "#DBDADD", "#E03D0B"
_SPARE = (*PALETTE[2:-1], *PALETTE[:2], BLACK)
"""The order in which they go to names that suggest none."""

# The first match wins, so the more particular come first. The three capitals are the usual codes of OSeMOSYS.
_BY_NAME = (
    (r"ccs|capture", PURPLE),
    (r"solar|pv|sun|photovolt|SOL", YELLOW),
    (r"offshore", DARK_BLUE),
    (r"wind|onshore|WND", SKY),
    (r"electroly|river|heat ?pump", TEAL),
    (r"hydrogen|h2|fuel ?cell|cavern", PINK),
    (r"hydro|reservoir|pumped|tidal|wave|HYD", BLUE),
    (r"nuclear|uranium|NUC", PINK),
    (r"lignite|oil\b|diesel|HFO|DSL", BROWN),
    (r"coal|COA", BLACK),
    (r"bio|wood|waste", OLIVE),
    (r"geotherm|ocgt|peak|turbine|GEO", WINE),
    (r"gas|ccgt|lng|methane|boiler|NGS", ORANGE),
    (r"batter|lithium", PURPLE),
    (r"^bought|^purchase", PINK),
)

Asset = tuple[str, str]
"""("technology" or "storage", name)"""


def asset_colors(inputs: Inputs, leading: Sequence[str] = ()) -> dict[Asset, str]:
    """The user's own, or one that suits the name. Makers of one fuel share a colour only if the palette is used up.

    The `leading` technologies choose first.
    """
    fuels, colors = _fuels_of(inputs), dict(inputs.colors)
    uses: dict[int | None, Counter[str]] = defaultdict(Counter)  # By fuel, and under None for all fuels.

    def give(asset: Asset, color: str) -> None:
        colors[asset] = color
        for fuel in (None, *fuels[asset]):
            uses[fuel][color] += 1

    def least_used(asset: Asset) -> str:
        return min(_SPARE, key=lambda color: (sum(uses[fuel][color] for fuel in fuels[asset]), uses[None][color]))

    for asset in fuels.keys() & colors.keys():
        give(asset, colors[asset])
    for turn in ([("technology", name) for name in leading], fuels):
        for asset in turn:
            if asset not in colors and (suited := _suited(asset[1])) and not uses[None][suited]:
                give(asset, suited)
        for asset in turn:
            if asset not in colors:
                give(asset, least_used(asset))
    return colors


def palette_color(number: int) -> str:
    return PALETTE[number % len(PALETTE)]


def told_apart(series: Sequence[str], wishes: Mapping[str, str]) -> dict[str, str]:
    """A colour for each series of one chart. Of those that wish for one colour of the palette, the first gets it."""
    colors: dict[str, str] = {}
    for name in sorted(series, key=lambda name: name not in wishes):
        wish = wishes.get(name) or _suited(str(name))
        if wish and (wish not in PALETTE or wish not in colors.values()):
            colors[name] = wish
    for number, name in enumerate(series):
        if name not in colors:
            free = (color for color in PALETTE if color not in colors.values())
            colors[name] = next(free, palette_color(number))
    return colors


def _suited(name: str) -> str | None:
    return next((color for words, color in _BY_NAME if re.search(words, f"{name.lower()} {name}")), None)


def _fuels_of(inputs: Inputs) -> dict[Asset, set[int]]:
    """The places of the fuels that each makes or holds."""
    fuels: dict[Asset, set[int]] = {}
    for index, pairs in (("technology", inputs.outputs), ("storage", inputs.holdings)):
        assets = [(index, str(name)) for name in inputs.members[index]]
        fuels |= {asset: set() for asset in assets}
        for place, fuel in zip(pairs[index].tolist(), pairs["fuel"].tolist(), strict=True):
            fuels[assets[place]].add(fuel)
    return fuels
