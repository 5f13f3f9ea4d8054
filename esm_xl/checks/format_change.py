"""Whether a model's hours would mean something else in the newest format."""

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.hours import time_hours
from esm_xl.data.document import Table
from esm_xl.schema import FORMAT_VERSION


def timing_depends_on_format(hours: Table) -> bool:
    """In format 1 an empty weight or duration is 1. Later it follows the stamps."""
    listed = hours.rows[hours.rows["hour"].notna()]
    included = listed[listed["include"] != 0] if "include" in listed else listed
    if included.empty:
        return False
    old, new = (time_hours(hours, included, version, Findings()) for version in (1, FORMAT_VERSION))
    return not (np.array_equal(old.weight, new.weight) and np.array_equal(old.duration, new.duration))
