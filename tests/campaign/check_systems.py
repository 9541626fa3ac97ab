"""Judges what taut_system_solve says of a system against the solutions that were drawn with it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from geometry import Point, along, gap, nearest_on, point_of, rough
from running import Runner, parse, require
from systems import Pair, System

TOLERANCE = Fraction(1, 10 ** 45)
STEPS = 40
# A piece's box is rounded outwards, so only what is this deep inside is surely on the piece.
MARGIN = Fraction(1, 1000)


@dataclass(frozen=True)
class Root:
    """An isolated root or a piece, with one of its pairs."""
    dimension: int
    pair: Pair
    distance: Fraction
    box: list[tuple[Fraction, Fraction]]
    excess: list[int]

    @staticmethod
    def of_json(entry: Any) -> "Root":
        values = entry["values"]
        low, high = ([Fraction(float.fromhex(number)) for number in entry[key]]
                     for key in ("low", "high"))
        return Root(entry["dimension"], (point_of(values[:2]), point_of(values[2:])),
                    Fraction(values[4]), list(zip(low, high)), entry["excess"])

    def may_hold(self, pair: Pair) -> bool:
        if self.dimension == 0:
            return gap(flat(pair), flat(self.pair)) <= TOLERANCE
        return all(low <= x <= high for x, (low, high) in zip(flat(pair), self.box))

    def surely_holds(self, solution: Pair) -> bool:
        """For a solution on a segment, along which one coordinate tells the place."""
        return self.may_hold(solution) and any(
            low + MARGIN <= x <= high - MARGIN for x, (low, high) in zip(flat(solution), self.box))


def flat(pair: Pair) -> tuple[Fraction, ...]:
    return *pair[0], *pair[1]


def named(pair: Pair) -> str:
    return f"s = {rough(pair[0])}, t = {rough(pair[1])}"


def pairs_along(first: Pair, last: Pair) -> list[Pair]:
    shares = [Fraction(step, STEPS) for step in range(STEPS + 1)]
    return [(along(first[0], last[0], share), along(first[1], last[1], share)) for share in shares]


def is_in_range(p: Point, kind: str, corners: tuple[Point, ...]) -> bool:
    if kind == "box":
        return all(low - TOLERANCE <= x <= high + TOLERANCE for x, low, high in zip(p, *corners))
    return gap(p, nearest_on((corners[0], corners[-1]), p)) <= TOLERANCE


def judge_equations(system: System, root: Root) -> None:
    for path in system.paths:
        require(abs(path.length(root.pair) - root.distance) <= TOLERANCE, "no-solution",
                named(root.pair))
    for end, points in system.lines:
        p, other = root.pair if end == "s" else root.pair[::-1]
        a, b = (*points, other)[:2]
        area = (a[0] - p[0]) * (b[1] - p[1]) - (a[1] - p[1]) * (b[0] - p[0])
        require(abs(area) <= TOLERANCE, "no-solution", named(root.pair))


def judge_isolated(system: System, root: Root) -> None:
    require(all(is_in_range(p, *limits) for p, limits in zip(root.pair, system.ranges)),
            "out-of-range", named(root.pair))
    require(not system.has_no_others
            or any(first == last and root.may_hold(first) for first, last in system.solutions),
            "false-root", f"{named(root.pair)} is no isolated solution")
    for probe, sign in zip(system.probes, root.excess, strict=True):
        excess = probe.length(root.pair) - root.distance
        require(sign == (excess > TOLERANCE) - (excess < -TOLERANCE), "excess",
                f"{sign} for {float(excess):.3g} at {named(root.pair)}")


def judge_piece(system: System, root: Root, on_segments: list[Pair]) -> None:
    if not system.has_no_others:
        return
    require(root.dimension == 1 and on_segments, "false-piece",
            f"of dimension {root.dimension} through {named(root.pair)}")
    for probe, sign in zip(system.probes, root.excess, strict=True):
        for pair in filter(root.surely_holds, on_segments if sign == 0 else []):
            excess = probe.length(pair) - system.paths[0].length(pair)
            require(abs(excess) <= TOLERANCE, "excess",
                    f"0 on a piece, but {float(excess):.3g} at {named(pair)}")


def check_system(system: System, runner: Runner) -> None:
    file = runner.write("system.txt", system.text())
    output = runner.run(runner.programs.solver, [f"{runner.programs.time_limit:g}", file])
    roots = [Root.of_json(entry) for entry in parse(output)]
    on_segments = [pair for first, last in system.solutions if first != last
                   for pair in pairs_along(first, last)]
    for root in roots:
        judge_equations(system, root)
        if root.dimension == 0:
            judge_isolated(system, root)
        else:
            judge_piece(system, root, on_segments)
    for pair in on_segments:
        require(any(root.dimension > 0 and root.may_hold(pair) for root in roots), "missed-piece",
                f"through {named(pair)}")
    for first, last in system.solutions:
        # A planted root may by chance lie on a curve of solutions.
        holders = [root for root in roots if root.may_hold(first)
                   and (root.dimension == 0 or not system.has_no_others)]
        require(first != last or holders, "missed-root", named(first))
