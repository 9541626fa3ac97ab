"""Random systems for taut_system_solve, each drawn together with its exact solutions."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Callable, Sequence, TypeVar

from geometry import MOTIONS, Point, Segment, length, number_text, point_of, point_text

Item = TypeVar("Item")
Pair = tuple[Point, Point]

# How far a rim is moved from a root.
OFFSETS = [Fraction(0), Fraction(0), *(Fraction(sign, 10 ** k) for k in (5, 12, 30)
                                       for sign in (1, -1))]


class Choices:
    """The numbers from which a system is drawn: the given ones, and then random ones. Smaller
    numbers give a simpler system, so lowering them shrinks it."""

    def __init__(self, seed: int, given: Sequence[int] = ()) -> None:
        self.random, self.given = Random(seed), given
        self.made: list[int] = []

    def below(self, limit: int) -> int:
        number, index = self.random.randrange(1 << 30), len(self.made)
        self.made.append((self.given[index] if index < len(self.given) else number) % limit)
        return self.made[-1]

    def of(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]


@dataclass(frozen=True)
class Route:
    """A path from s to t by its bends, and a number that is added to its length."""
    bends: tuple[Point, ...]
    extra: Fraction = Fraction(0)

    def length(self, pair: Pair) -> Fraction:
        return length([pair[0], *self.bends, pair[1]]) + self.extra

    def tied(self, other: "Route", pair: Pair) -> "Route":
        return Route(self.bends, self.extra + other.length(pair) - self.length(pair))


@dataclass
class System:
    """Ranges and lines are as in the file of solve_system.c, for s and then t."""
    ranges: list[tuple[str, tuple[Point, ...]]]
    paths: list[Route]
    lines: list[tuple[str, tuple[Point, ...]]] = field(default_factory=list)
    probes: list[Route] = field(default_factory=list)
    # Closed segments in the space of pairs; an isolated solution has equal ends.
    solutions: list[tuple[Pair, Pair]] = field(default_factory=list)
    has_no_others: bool = True

    def text(self) -> str:
        rows = [(kind, end, points) for end, (kind, points) in zip("st", self.ranges)]
        rows += [("line", end, points) for end, points in self.lines]
        rows += [(keyword, number_text(route.extra), route.bends)
                 for keyword, routes in (("path", self.paths), ("probe", self.probes))
                 for route in routes]
        return "\n".join(" ".join([keyword, word, *map(point_text, points)])
                         for keyword, word, points in rows)


def zeros(function: Callable[[Fraction], Fraction],
          knots: list[Fraction]) -> list[tuple[Fraction, Fraction]]:
    """The maximal intervals of zeros of a function that is linear between the sorted knots."""
    found = [(knot, knot) for knot in knots if function(knot) == 0]
    for a, b in pairwise(knots):
        at_a, at_b = function(a), function(b)
        if at_a == at_b == 0:
            found.append((a, b))
        elif at_a * at_b < 0:
            root = a + (b - a) * at_a / (at_a - at_b)
            found.append((root, root))
    merged: list[tuple[Fraction, Fraction]] = []
    for low, high in sorted(found):
        if merged and low <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def draw_kinks(choices: Choices) -> System:
    """s = (u, 0), and t = (5, 2) or t = (10 - u, 2). Each path starts along the line of s and ends
    along that of t, so its length is piecewise linear in u, with kinks at integers."""
    # With all kinks near one end, the middle of the range shows none of them.
    motion, spread = choices.of(MOTIONS), choices.of([5, 11])

    def at(x: Fraction | int, y: int) -> Point:
        return motion(point_of((x, y)))

    def route() -> Route:
        first, last = choices.below(spread), 10 - choices.below(spread)
        return Route((at(first, 0), at(first, 2), *([at(last, 2)] if last != first else [])))

    def pair(u: Fraction) -> Pair:
        return at(u, 0), at(10 - u if t_moves else 5, 2)

    def tied_route() -> Route:
        return route().tied(first, pair(Fraction(choices.below(21), 2)))

    t_moves, first = choices.below(2) == 1, route()
    low, high = choices.below(5) + choices.of(OFFSETS), 10 - choices.below(5) + choices.of(OFFSETS)
    system = System([("segment", (at(low, 0), at(high, 0))), ("point", (at(5, 2),))], [first])
    if t_moves:
        system.ranges[1] = "segment", (at(-1, 2), at(11, 2))
        system.lines.append(("s", (at(5, 1),)))
    system.probes.append(tied_route())
    second = tied_route()
    if choices.below(4) > 0:
        system.paths.append(second)
    knots = [low, *(Fraction(k) for k in range(11) if low < k < high), high]
    system.solutions = [
        (pair(a), pair(b)) for a, b in
        zeros(lambda u: system.paths[-1].length(pair(u)) - first.length(pair(u)), knots)]
    return system


def clipped_to_unit_square(start: Point, direction: Point) -> Segment | None:
    lows, highs = [], []
    for origin, step in zip(start, direction):
        if step:
            lows.append(min(-origin / step, (1 - origin) / step))
            highs.append(max(-origin / step, (1 - origin) / step))
        elif not 0 <= origin <= 1:
            return None
    if max(lows) > min(highs):
        return None
    first, last = ((start[0] + u * direction[0], start[1] + u * direction[1])
                   for u in (max(lows), min(highs)))
    return first, last


def draw_rims(choices: Choices) -> System:
    """s is fixed, and t is in the unit square, on a line that runs along a side, through a corner,
    or just beside one. The line is given, or is the bisector of two paths."""
    s = point_of((5, 5))
    x, y = choices.below(2) + choices.of(OFFSETS), Fraction(choices.below(2))
    dx, dy = point_of(choices.of([(0, 1), (1, -1), (1, 1), (2, -1), (1, 3)]))
    system = System([("point", (s,)), ("box", (point_of((0, 0)), point_of((1, 1))))], [Route(())])
    if choices.below(2) == 0:
        system.lines.append(("t", ((x, y), (x + dx, y + dy))))
    else:
        # A bend at a right angle makes the way from s to each anchor rational.
        one, other = (Route(((s[0], y + side * dx), (x - side * dy, y + side * dx)))
                      for side in (3, -3))
        extra = length([s, *one.bends]) - length([s, *other.bends])
        system.paths = [one, Route(other.bends, extra)]
    segment = clipped_to_unit_square((x, y), (dx, dy))
    system.solutions = [((s, segment[0]), (s, segment[1]))] if segment else []
    return system


def draw_planted(choices: Choices) -> System:
    """As many ties as unknowns, with a root at s = (0, 0), t = (100, 0). It is inside the ranges,
    on a rim, or just beyond one. Other roots are not known."""
    legs = [(sx * x, sy * y) for a, b in ((3, 4), (5, 12), (8, 15), (7, 24), (20, 21))
            for x, y in ((a, b), (b, a)) for sx in (1, -1) for sy in (1, -1)]
    root = point_of((0, 0)), point_of((100, 0))
    system, is_inside, unknowns = System([], [], has_no_others=False), True, 0
    for (x, y), kinds in zip(root, (["point", "segment", "box"], ["segment", "box"])):
        kind, low = choices.of(kinds), choices.of([Fraction(-1), *OFFSETS])
        corners = {"point": ((x, y),), "segment": ((x + low, y + low), (x + 1, y + 1)),
                   "box": ((x + low, y - 1), (x + 1, y + 1))}[kind]
        system.ranges.append((kind, corners))
        is_inside = is_inside and (kind == "point" or low <= 0)
        unknowns += ["point", "segment", "box"].index(kind)
    firsts, lasts = list(legs), list(legs)
    for routes in [system.paths] * (unknowns + 1) + [system.probes]:
        a, b = (anchors.pop(choices.below(len(anchors))) for anchors in (firsts, lasts))
        corner = [(100 + b[0], a[1])] if a[1] != b[1] else []
        route = Route(tuple(map(point_of, [a, *corner, (100 + b[0], b[1])])))
        routes.append(route.tied(system.paths[0], root) if system.paths else route)
    system.solutions = [(root, root)] if is_inside else []
    return system


SYSTEM_FAMILIES = {"kinks": draw_kinks, "rims": draw_rims, "planted": draw_planted}
