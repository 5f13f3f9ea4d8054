"""Whether two checked models say the same, whatever their format."""

from dataclasses import replace

import numpy as np

from tests.helpers import same_inputs


def same_meaning(one, other):
    same_inputs(one, replace(other, settings={**other.settings, "FormatVersion": one.settings["FormatVersion"]}))
    assert [replace(plant, cells=None) for plant in one.plants] == [replace(p, cells=None) for p in other.plants]
    assert [replace(term, cell=None) for term in one.limit_terms] == [replace(t, cell=None) for t in other.limit_terms]
    assert (one.limits_every, one.emission_units) == (other.limits_every, other.emission_units)
    np.testing.assert_array_equal(one.calendar.periods, other.calendar.periods)
    np.testing.assert_allclose(one.calendar.repeats, other.calendar.repeats)
    for index in one.homes:
        np.testing.assert_array_equal(one.homes[index], other.homes[index])
    for index in one.groups:
        np.testing.assert_array_equal(one.groups[index].values, other.groups[index].values)
