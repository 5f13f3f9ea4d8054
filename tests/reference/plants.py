"""The capacity of technologies: what exists, what is closed early, and what is built, freely or as projects."""

import math
from itertools import pairwise, product

from pulp import lpSum


def add_capacity(m):
    m.new, m.capacity = {}, {}
    for r, t in product(m.R, m.T):
        if not m.exists(r, t):
            continue
        life = m.p("OperationalLife", t, default=math.inf)
        m.new[r, t], m.capacity[r, t] = m.asset("", (r, t), life, kept(m, r, t, life))
        add_projects(m, r, t)
        for y in m.Y if (size := m.p("UnitSize", t)) else ():
            m.require(m.new[r, t][y] == size * m.variable(cat="Integer"))


def listed(m, r, t, status):
    return [plant for plant in m.plants if (plant["region"], plant["technology"], plant["status"]) == (r, t, status)]


def stands(plant, y, life):
    if "start" not in plant:
        return y < plant.get("retire", math.inf)
    return plant["start"] <= y < plant.get("retire", plant["start"] + life)


def kept(m, r, t, life):
    """Existing capacity by year, after any early closures."""
    plants = listed(m, r, t, "existing")
    residual = {
        y: m.p("ResidualCapacity", y, r, t) + sum(plant["capacity"] for plant in plants if stands(plant, y, life))
        for y in m.Y
    }
    if not m.p("TagRetirable", t):
        return residual
    left = {y: m.variable(upBound=residual[y]) for y in m.Y}
    for before, y in pairwise(m.Y):
        m.require(left[y] <= left[before] + max(0, residual[y] - residual[before]))
    return left


def add_projects(m, r, t):
    statuses = {plant["status"] for plant in m.plants if plant["technology"] == t}
    if not statuses:
        return
    built = {y: [] for y in m.Y}
    for plant in listed(m, r, t, "committed"):
        for y in years_from_start(m, plant)[:1]:
            built[y].append(plant["capacity"])
    for plant in listed(m, r, t, "candidate"):
        chosen = {y: m.binary() for y in years_from_start(m, plant)}
        m.at_most(lpSum(chosen.values()), 1)
        for y, choice in chosen.items():
            built[y].append(plant["capacity"] * choice)
    has_cost = any(technology == t for (_, _, technology), _ in m.rows("InvestmentCost"))
    only_projects = "candidate" in statuses or not has_cost
    for y, new in m.new[r, t].items():
        m.require(new == lpSum(built[y]) if only_projects else new >= lpSum(built[y]))


def years_from_start(m, plant):
    return [y for y in m.Y if y >= plant.get("start", y)]
