"""One domain under one check: its sample points, taut's answers, and the brute force's."""

import json
import subprocess
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from random import Random
from typing import Any, Iterable, Sequence, TypeVar

from geometry import MOTIONS, Domain, Motion, Point, Segment, along, gap
from geometry import point_json, point_text, rough, turn
from running import EXIT_UNDECIDED, Runner, Undecided, Wrong, parse, require, require_equal

Item = TypeVar("Item")

# Irrational results are read to so many digits. A point of them is moved onto the boundary from
# within REACH, and two values agree within TOLERANCE, both times the largest coordinate.
DIGITS = 60
REACH, TOLERANCE = Fraction(1, 10 ** 55), Fraction(1, 10 ** 50)


@dataclass(frozen=True)
class Case:
    """All that a check's verdict depends on. Queries that leave the domain are not asked."""
    domain: Domain
    queries: tuple[Segment, ...]
    pinch: str
    seed: int


def real(value: Any) -> Fraction:
    return Fraction(value["lo"])


def place(point: Any) -> Point:
    return real(point["x"]), real(point["y"])


class Trial:
    def __init__(self, case: Case, runner: Runner, name: str = "domain") -> None:
        self.case, self.domain, self.runner = case, case.domain, runner
        self.file = runner.write(name + ".wkt", self.domain.wkt())
        self.random = Random(case.seed)
        self.motion: Motion = self.random.choice(MOTIONS[1:])
        self.tolerance = TOLERANCE * self.domain.magnitude
        self.is_blocked = case.pinch == "blocked"

    @cached_property
    def moved(self) -> "Trial":
        """The same domain under the motion, with the same numbers for its vertices."""
        return Trial(replace(self.case, domain=self.domain.mapped(self.motion)), self.runner,
                     "moved")

    # ---- Samples ----

    @cached_property
    def queries(self) -> list[Segment]:
        vertices = self.domain.vertices
        return [*(query for query in self.case.queries if all(map(self.domain.contains, query))),
                *zip(vertices[:4], reversed(vertices))]

    def some(self, items: Sequence[Item], count: int) -> list[Item]:
        return self.random.sample(items, min(count, len(items)))

    def share(self) -> Fraction:
        """Between 0 and 1, and in no special position but by a chance of about 1e-12."""
        return Fraction(self.random.randrange(1, 10 ** 12), 10 ** 12)

    def boundary_points(self, count: int) -> list[Point]:
        shares = [Fraction(0), Fraction(1, 2), Fraction(1, 4), self.share(), self.share()]
        return [along(*self.random.choice(self.domain.edges), self.random.choice(shares))
                for _ in range(count)]

    def generic_points(self, count: int) -> list[Point]:
        """At most so many inner points, from triangles of vertices; some are near a corner."""
        points: list[Point] = []
        for _ in range(4 * count):
            a, b, c = self.some(self.domain.vertices, 3)
            p = along(a, along(b, c, self.share()), self.share() / self.random.choice([1, 1, 64]))
            if (len(points) < count and self.domain.contains(p)
                    and not self.domain.is_on_boundary(p) and turn(a, b, c) != 0):
                points.append(p)
        return points

    def points(self, where: str, count: int) -> list[Point]:
        """On the boundary for "b". For "p" anywhere, and mostly in special position."""
        if where == "b":
            return self.boundary_points(count)
        ends = [end for query in self.queries for end in query]
        return self.some([*ends, *self.boundary_points(count), *self.generic_points(count)], count)

    def near(self, p: Point, where: str = "p") -> Point:
        """A rational point for one that is known to DIGITS; it must be where its case says."""
        near = self.domain.snapped(p, REACH * self.domain.magnitude)
        require(self.domain.is_on_boundary(near) if where == "b" else self.domain.contains(near),
                "out-of-range", f"{rough(p)} is not in range {where}")
        return near

    def is_on_blocked_pinch(self, p: Point) -> bool:
        """There a listed distance may be that of one wedge, and so exceed the point's own."""
        return self.is_blocked and p in self.domain.pinches

    # ---- Comparing ----

    def require_close(self, found: Fraction | None, expected: Fraction | None, kind: str,
                      where: str = "") -> None:
        if found is None or expected is None:
            require_equal(found, expected, kind)
        elif abs(found - expected) > self.tolerance:
            raise Wrong(kind, f"{float(found):.17g}, but expected {float(expected):.17g} "
                              f"(off by {float(found - expected):.3g}) {where}")

    def require_same_set(self, found: Sequence[Sequence[Fraction]],
                         expected: Sequence[Sequence[Fraction]], kind: str) -> None:
        """Of tuples of coordinates, each within the tolerance."""
        for one, other in (found, expected), (expected, found):
            for item in one:
                require(any(gap(item, match) <= self.tolerance for match in other), kind,
                        f"only one of the two has {[float(number) for number in item]}")

    # ---- taut ----

    def flags(self) -> list[str]:
        return ["--threads", "1", "--time-limit", f"{self.runner.programs.time_limit:g}"]

    def command(self, name: str, arguments: Iterable[str | Point]) -> list[str]:
        return [name, self.file, *(a if isinstance(a, str) else point_text(a) for a in arguments),
                "--pinch", self.case.pinch, *self.flags()]

    def output(self, name: str, *arguments: str | Point, codes: Sequence[int] = (0,)) -> bytes:
        return self.runner.run(self.runner.programs.taut, self.command(name, arguments), codes)

    def rows(self, name: str, *arguments: str | Point, codes: Sequence[int] = (0,)) -> list[Any]:
        text = self.output(name, *arguments, "--format", "json", "--digits", str(DIGITS),
                           codes=codes)
        return [parse(line) for line in text.splitlines()]

    def ask(self, name: str, *arguments: str | Point) -> Any:
        (result,) = self.rows(name, *arguments)
        require(not result.get("undecided") and not result.get("partial"), "exit-code",
                "0 for a partial result")
        return result

    def signatures(self, targets: str, sources: Iterable[Point]) -> list[str]:
        """Those of the static maps."""
        reply = subprocess.run(
            [self.runner.programs.mapper, self.file, self.case.pinch, targets], text=True,
            input="".join(point_text(s) + "\n" for s in sources), capture_output=True,
            cwd=self.runner.folder, check=False)
        if reply.returncode == EXIT_UNDECIDED:
            raise Undecided(False)
        require(reply.returncode == 0, "static-map", reply.stderr)
        return reply.stdout.splitlines()

    # ---- Another build ----

    def finished_output(self, program: Path, command: list[str],
                        codes: Sequence[int] = (0,)) -> bytes | None:
        try:
            return self.runner.run(program, command, codes)
        except Undecided:
            return None
        except Wrong as wrong:
            if program == self.runner.programs.against and wrong.kind == "overrun":
                return None
            raise

    def ask_other_build(self, name: str, *arguments: str | Point) -> Any:
        """For a result whose order and samples are free. None without --against, or if that build
        does not decide it."""
        program = self.runner.programs.against
        output = program and self.finished_output(
            program, self.command(name, [*arguments, "--format", "json", "--digits", str(DIGITS)]))
        self.runner.record.compared += bool(output)
        return parse(output) if output else None

    def compare_builds(self, formats: str, name: str, *arguments: str | Point,
                       codes: Sequence[int] = (0,)) -> None:
        """With --against, both builds must write the same bytes in each of the formats."""
        if self.runner.programs.against:
            for form in formats.split():
                self.compare_outputs(self.command(name, [*arguments, "--format", form]), codes)

    def compare_outputs(self, command: list[str], codes: Sequence[int] = (0,),
                        file: str | None = None) -> None:
        """The same for one command, and for the file that it writes, if it names one."""
        programs = self.runner.programs
        if not programs.against:
            return
        outputs = []
        for program in programs.against, programs.taut:
            output = self.finished_output(program, command, codes)
            if output is None:
                return
            outputs.append(output + (self.runner.folder / file).read_bytes() if file else output)
        self.runner.record.compared += 1
        if outputs[0] != outputs[1]:
            (self.runner.folder / "against.out").write_bytes(outputs[0])
            (self.runner.folder / "taut.out").write_bytes(outputs[1])
            raise Wrong("builds-differ", "see taut.out and against.out")

    def write_rows(self, name: str, rows: Iterable[Any]) -> str:
        return self.runner.write(name + ".jsonl", "\n".join(map(json.dumps, rows)))

    # ---- The brute force ----

    def reference(self, kind: str, queries: Iterable[Segment]) -> list[Any]:
        request = {"domain": self.domain.geojson(), "queries": query_rows(kind, queries)}
        reply = subprocess.run([self.runner.programs.reference, "--pinch", self.case.pinch],
                               input=json.dumps(request).encode(), capture_output=True, check=True)
        return list(parse(reply.stdout)["answers"])

    def distances(self, queries: Iterable[Segment]) -> list[Fraction | None]:
        return [None if answer["length"] is None else Fraction(answer["length"])
                for answer in self.reference("path", queries)]

    def sees(self, queries: Iterable[Segment]) -> list[bool]:
        return [answer["visible"] for answer in self.reference("visible", queries)]

    def require_distances(self, claims: Sequence[tuple[Point, Point, Fraction]], kind: str) -> None:
        """Each is (s, t, d(s, t))."""
        claims = [claim for claim in claims if not any(map(self.is_on_blocked_pinch, claim[:2]))]
        for (s, t, found), expected in zip(claims, self.distances(claim[:2] for claim in claims)):
            self.require_close(found, expected, kind, f"from {rough(s)} to {rough(t)}")


def query_rows(kind: str, queries: Iterable[Segment]) -> list[dict[str, Any]]:
    return [{"query": kind, "s": point_json(s), "t": point_json(t)} for s, t in queries]
