"""The codes of the warnings that a workbook can accept: those about the model, and about its plan."""

_CODES = """
added-constraints bad-inflow bad-term both-ways clock-change conflicting-rows counted-as-firm empty-scenario
encoding-guessed every-fuel every-technology factor-above-one file-empty foresight-gap foresight-not-used
foresight-share free-energy free-fuel free-to-build held-flat hidden-cells holds-nothing hour-weights lapsing-rule
limit-broken losses-inverted made-to-curtail manual-calculation missing-hours missing-regions missing-years
negative-limit never-runs no-best-plan no-cost no-distance no-effect no-emission-ratio no-header no-output no-power
no-series nothing-to-hedge odd-cost odd-efficiency odd-emissions odd-hour odd-magnitude odd-margin odd-member odd-plant
odd-probability odd-scenario odd-size odd-slack odd-total part-of-column plan-differs power-without-energy
probability-assumed profile-sum repeated-maximum repeated-minimum repeated-row rows-above-header scenario-gap
seasonal-storage series-step short-life simultaneous-storage solved-exactly solver-replaced spike stamp-spacing
stamps-backwards stamps-jump storage-outlives struck-through swapped-dates thousands-mark time-zone unit-mismatch
unknown-color unknown-column unknown-name unknown-sheet unmet-demand unread-heading unread-index unread-number
unused-fuel vanishing-capacity
"""

WARNING_CODES = tuple(_CODES.split())
