"""Valid domains of about n vertices that are hard on sweeps, triangulation and point location."""

import math
from collections.abc import Callable

Ring = list[tuple[int, int]]
Polygon = list[Ring]


def spiral(n: int) -> Polygon:
    """A square corridor of width 2 that winds outwards: a line can cross n / 4 of its edges."""
    diagonals = [(1, -1), (1, 1), (-1, 1), (-1, -1)]

    def wall(offset: int) -> Ring:
        return [((k + offset) * diagonals[k % 4][0], (k + offset) * diagonals[k % 4][1])
                for k in range(n // 2)]

    return [wall(4) + wall(2)[::-1]]


def upright_comb(n: int) -> Polygon:
    """Long vertical teeth: a horizontal line crosses half of the edges."""
    teeth = n // 4
    ring = [(0, -1), (2 * teeth - 1, -1)]
    for left in range(2 * teeth - 2, -1, -2):
        ring += [(left + 1, teeth), (left, teeth)]
        if left > 0:
            ring += [(left, 0), (left - 1, 0)]
    return [ring]


def lying_comb(n: int) -> Polygon:
    """The upright comb after a quarter turn, for sweeps in the other direction."""
    return [[(y, -x) for x, y in ring] for ring in upright_comb(n)]


def field_of_holes(n: int) -> Polygon:
    """Unit squares on a grid, so that many vertices are collinear and cocircular."""
    count = n // 4 - 1
    columns = math.isqrt(count) + 1
    side = 2 * columns + 1
    corners = [(2 * (k % columns) + 1, 2 * (k // columns) + 1) for k in range(count)]
    holes = [[(x, y), (x, y + 1), (x + 1, y + 1), (x + 1, y)] for x, y in corners]
    return [[(0, 0), (side, 0), (side, side), (0, side)], *holes]


SHAPES: dict[str, Callable[[int], Polygon]] = {
    "spiral": spiral,
    "upright comb": upright_comb,
    "lying comb": lying_comb,
    "field of holes": field_of_holes,
}


def as_wkt(polygon: Polygon) -> str:
    rings = (", ".join(f"{x} {y}" for x, y in [*ring, ring[0]]) for ring in polygon)
    return f"POLYGON (({'), ('.join(rings)}))\n"
