"""One colour for each technology and storage: the user's, or one that suits its name."""

import colorsys
import re
from collections import Counter
from itertools import cycle

from esm_xl.data.inputs import Inputs

# The first match wins, so the more particular come first.
_BY_NAME = (
    (r"bio.*ccs|beccs", "#1B5E3A"),
    (r"ccs|capture", "#9A7BB0"),
    (r"solar|pv|sun|photovolt", "#F5C242"),
    (r"offshore", "#2B6CB0"),
    (r"wind|onshore", "#6FB1E4"),
    (r"electroly", "#2CB5A5"),
    (r"hydrogen|h2|fuel ?cell|cavern", "#D96BA8"),
    (r"hydro|river|reservoir|pumped|tidal|wave", "#1C8C9E"),
    (r"nuclear|uranium", "#C2456B"),
    (r"lignite", "#7A5240"),
    (r"coal", "#4A4A4A"),
    (r"oil|diesel", "#7D6B55"),
    (r"bio|wood|waste", "#5FA052"),
    (r"geotherm", "#B5543C"),
    (r"heat ?pump", "#7CC47F"),
    (r"resist|electric", "#E9B98B"),
    (r"chp|cogen", "#B8642A"),
    (r"ocgt|peak|turbine", "#D9532C"),
    (r"gas|ccgt|reform|lng|methane|boiler", "#EE8F45"),
    (r"batter|lithium", "#8E6FD1"),
    (r"tank|heat", "#C98B6B"),
    (r"shed|unserved", "#D00000"),
)
PALETTE = ("#1F3A5F", "#EE8F45", "#2CB5A5", "#C2456B", "#6FB1E4", "#F5C242", "#8E6FD1", "#5FA052", "#7D6B55", "#D96BA8")
_DARKEST, _LIGHTEST = 0.2, 0.88


def asset_colors(inputs: Inputs) -> dict[tuple[str, str], str]:
    """By ("technology" or "storage", name)."""
    spare, uses, colors = cycle(PALETTE), Counter[str](), {}
    for index in ("technology", "storage"):
        for name in map(str, inputs.members[index]):
            suited = (color for words, color in _BY_NAME if re.search(words, name.lower()))
            base = next(suited, None) or next(spare)
            colors[index, name] = inputs.colors.get((index, name)) or shade(base, uses[base])
            uses[base] += 1
    return colors


def palette_color(number: int) -> str:
    return shade(PALETTE[number % len(PALETTE)], number // len(PALETTE))


def shade(color: str, step: int) -> str:
    """The colour itself for step 0, then darker and lighter by turns."""
    if not step:
        return color
    hue, light, saturation = colorsys.rgb_to_hls(*(int(color[at : at + 2], 16) / 255 for at in (1, 3, 5)))
    shift = (-1) ** step * 0.15 * ((step + 1) // 2)
    light = _DARKEST + (light + shift - _DARKEST) % (_LIGHTEST - _DARKEST)
    return "#" + "".join(f"{round(255 * part):02X}" for part in colorsys.hls_to_rgb(hue, light, saturation))
