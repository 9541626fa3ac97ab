"""Greedy shrinking: take any simpler input that still fails, until there is none or no time."""

import time
from dataclasses import replace
from fractions import Fraction
from typing import Callable, Iterator, TypeVar

from geometry import Domain, Point, Polygon, gap
from trial import Case

Input = TypeVar("Input")


def shrunk(failing: Input, simpler: Callable[[Input], Iterator[Input]],
           fails: Callable[[Input], bool], seconds: float) -> Input:
    """After a success it goes on from the same place in the list, whose start has just failed."""
    deadline, start = time.monotonic() + seconds, 0
    while True:
        candidates = list(enumerate(simpler(failing)))
        for start, candidate in candidates[start:] + candidates[:start]:
            if time.monotonic() >= deadline:
                return failing
            if fails(candidate):
                failing = candidate
                break
        else:
            return failing


def smaller_polygons(polygon: Polygon) -> Iterator[Polygon]:
    for index in range(1, len(polygon)):
        yield polygon[:index] + polygon[index + 1:]
    for run in 16, 4, 2, 1:
        for index, ring in enumerate(polygon):
            for first in range(0, len(ring) if len(ring) - run >= 3 else 0, run):
                yield *polygon[:index], ring[:first] + ring[first + run:], *polygon[index + 1:]


def rounded_cases(case: Case) -> Iterator[Case]:
    """On integer grids of growing size, if that shortens the text."""
    low, high = case.domain.bounds
    for side in 10, 100, 10 ** 4, 10 ** 8:
        unit = gap(low, high) / side

        def on_grid(p: Point) -> Point:
            return Fraction(round((p[0] - low[0]) / unit)), Fraction(round((p[1] - low[1]) / unit))

        domain = case.domain.mapped(on_grid)
        if len(domain.wkt()) < len(case.domain.wkt()) and len(domain.vertices) == len(
                case.domain.vertices):
            yield replace(case, domain=domain,
                          queries=tuple((on_grid(s), on_grid(t)) for s, t in case.queries))


def simpler_cases(case: Case) -> Iterator[Case]:
    polygons = case.domain.polygons
    for index, polygon in enumerate(polygons):
        before, after = polygons[:index], polygons[index + 1:]
        if before or after:
            yield replace(case, domain=Domain(before + after))
        for smaller in smaller_polygons(polygon):
            yield replace(case, domain=Domain((*before, smaller, *after)))
    yield from rounded_cases(case)
    half = len(case.queries) // 2
    for queries in (case.queries[:half], case.queries[half:]) if half else ():
        yield replace(case, queries=queries)


def simpler_choices(choices: list[int]) -> Iterator[list[int]]:
    for index, number in enumerate(choices):
        for lower in sorted({0, number // 2, number - 1}) if number else []:
            yield [*choices[:index], lower, *choices[index + 1:]]
