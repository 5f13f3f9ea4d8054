from dataclasses import dataclass


@dataclass
class Bounded:
    status: str
    x: object
    lower: object
    priced_model: object
    priced: object
    problems: tuple = ()

    @staticmethod
    def exact(m, s):
        return Bounded("optimal", s.x, s.bound, m, s)


solve_within_gap = None
