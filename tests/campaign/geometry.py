"""Exact plane geometry for the campaign's judges. It shares no code with taut."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import isqrt
from typing import Any, Callable, Iterable, Sequence

Point = tuple[Fraction, Fraction]
Segment = tuple[Point, Point]
Ring = tuple[Point, ...]
Polygon = tuple[Ring, ...]

ROOT_BITS = 256


def point_of(xy: Sequence[Any]) -> Point:
    return Fraction(xy[0]), Fraction(xy[1])


def number_text(number: Fraction) -> str:
    """A decimal if there is a finite one, and else p/q."""
    bottom = number.denominator
    if 10 ** bottom.bit_length() % bottom:
        return str(number)
    places = bottom.bit_length()
    digits = str(abs(number.numerator) * 10 ** places // bottom).rjust(places + 1, "0")
    decimal = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return "-" + decimal if number < 0 else decimal


def point_text(p: Point, separator: str = ",") -> str:
    return separator.join(map(number_text, p))


def point_json(p: Point) -> list[str]:
    return [number_text(p[0]), number_text(p[1])]


def rough(p: Point) -> str:
    return f"({float(p[0]):.17g}, {float(p[1]):.17g})"


def along(a: Point, b: Point, share: Fraction) -> Point:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def homogeneous(p: Point) -> tuple[int, int, int]:
    (x, under_x), (y, under_y) = p[0].as_integer_ratio(), p[1].as_integer_ratio()
    return x * under_y, y * under_x, under_x * under_y


def turn(a: Point, b: Point, c: Point) -> int:
    """Positive to the left. It is found in integers, which are much quicker than fractions."""
    (ax, ay, aw), (bx, by, bw), (cx, cy, cw) = homogeneous(a), homogeneous(b), homogeneous(c)
    return ax * (by * cw - bw * cy) - ay * (bx * cw - bw * cx) + aw * (bx * cy - by * cx)


def gap(a: Sequence[Fraction], b: Sequence[Fraction]) -> Fraction:
    """The distance in the maximum norm, in any dimension."""
    return max(abs(x - y) for x, y in zip(a, b))


def distance(a: Point, b: Point) -> Fraction:
    """Exact if it is rational, and else with a relative error below 2^-ROOT_BITS."""
    square = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2
    return Fraction(isqrt(square.numerator * square.denominator << 2 * ROOT_BITS),
                    square.denominator << ROOT_BITS)


def length(path: Iterable[Point]) -> Fraction:
    return sum((distance(a, b) for a, b in pairwise(path)), Fraction(0))


def share_of(p: Point, segment: Segment) -> Fraction:
    """Where the segment's nearest point to p is, from 0 to 1."""
    a, b = segment
    dx, dy = b[0] - a[0], b[1] - a[1]
    share = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)
    return min(max(share, Fraction(0)), Fraction(1))


def nearest_on(segment: Segment, p: Point) -> Point:
    return along(*segment, share_of(p, segment))


def is_on(segment: Segment, p: Point) -> bool:
    a, b = segment
    return turn(a, b, p) == 0 and min(a, b) <= p <= max(a, b)


def sides(ring: Sequence[Point]) -> list[Segment]:
    return list(pairwise([*ring, ring[0]]))


def encloses(edges: Iterable[Segment], p: Point) -> bool:
    """By the parity of the edges that a ray from p crosses; p must be on none."""
    return sum((a[1] > p[1]) != (b[1] > p[1]) and (turn(a, b, p) > 0) == (b[1] > a[1])
               for a, b in edges) % 2 == 1


@dataclass(frozen=True)
class Motion:
    """An exact rotation about the origin, after a mirror in the x-axis if is_mirror."""
    cosine: Fraction
    sine: Fraction
    is_mirror: bool

    def __call__(self, p: Point) -> Point:
        x, y = p[0], -p[1] if self.is_mirror else p[1]
        return self.cosine * x - self.sine * y, self.sine * x + self.cosine * y


MOTIONS = [Motion(Fraction(cosine, 5), Fraction(sine, 5), is_mirror)
           for cosine, sine in ((5, 0), (0, 5), (3, 4), (-4, 3)) for is_mirror in (False, True)]


@dataclass(frozen=True)
class Domain:
    """Polygons with open rings, each outer ring before its holes."""
    polygons: tuple[Polygon, ...]

    @staticmethod
    def of_geojson(geometry: Any) -> "Domain":
        nested = geometry["coordinates"]
        return Domain(tuple(tuple(tuple(map(point_of, ring[:-1])) for ring in polygon)
                            for polygon in ([nested] if geometry["type"] == "Polygon" else nested)))

    @staticmethod
    def of_wkt(text: str) -> "Domain":
        nested = re.sub(r"([^\s(),]+)\s+([^\s(),]+)", r'["\1","\2"]', text[text.index("("):])
        return Domain.of_geojson({
            "type": "MultiPolygon" if "MULTI" in text.upper() else "Polygon",
            "coordinates": json.loads(nested.replace("(", "[").replace(")", "]"))})

    def wkt(self) -> str:
        def listed(items: Iterable[str]) -> str:
            return "(" + ", ".join(items) + ")"
        polygons = [listed(listed(point_text(p, " ") for p in (*ring, ring[0])) for ring in polygon)
                    for polygon in self.polygons]
        return f"MULTIPOLYGON {listed(polygons)}" if polygons[1:] else f"POLYGON {polygons[0]}"

    def geojson(self) -> Any:
        return {"type": "MultiPolygon",
                "coordinates": [[[point_json(p) for p in (*ring, ring[0])] for ring in polygon]
                                for polygon in self.polygons]}

    def mapped(self, move: Callable[[Point], Point]) -> "Domain":
        return Domain(tuple(tuple(tuple(map(move, ring)) for ring in polygon)
                            for polygon in self.polygons))

    @cached_property
    def rings(self) -> list[Ring]:
        return [ring for polygon in self.polygons for ring in polygon]

    @cached_property
    def vertices(self) -> list[Point]:
        return list(dict.fromkeys(p for ring in self.rings for p in ring))

    @cached_property
    def edges(self) -> list[Segment]:
        """In the order of the file, and cut where another ring touches them."""
        return [part for side in (side for ring in self.rings for side in sides(ring))
                for part in pairwise(sorted((p for p in self.vertices if is_on(side, p)),
                                            reverse=side[0] > side[1]))]

    @cached_property
    def pinches(self) -> list[Point]:
        starts = [a for a, _ in self.edges]
        return [p for p in self.vertices if starts.count(p) > 1]

    @cached_property
    def bounds(self) -> Segment:
        xs, ys = zip(*self.vertices)
        return (min(xs), min(ys)), (max(xs), max(ys))

    @cached_property
    def magnitude(self) -> Fraction:
        return max(abs(number) for corner in self.bounds for number in corner)

    def is_on_boundary(self, p: Point) -> bool:
        return any(is_on(edge, p) for edge in self.edges)

    def contains(self, p: Point) -> bool:
        return self.is_on_boundary(p) or encloses(self.edges, p)

    def snapped(self, p: Point, reach: Fraction) -> Point:
        """A vertex within reach of p, or else a point of an edge, or else p."""
        for vertex in self.vertices:
            if gap(vertex, p) <= reach:
                return vertex
        for a, b in self.edges:
            if min(a[0], b[0]) - reach <= p[0] <= max(a[0], b[0]) + reach:
                foot = nearest_on((a, b), p)
                if gap(foot, p) <= reach:
                    return foot
        return p
