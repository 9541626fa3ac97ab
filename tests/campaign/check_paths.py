"""Checks of info, convert, path, visible and check."""

from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any
from xml.etree import ElementTree

from geometry import Domain, encloses, is_on, length, number_text, point_json
from geometry import point_of, rough, sides, turn
from running import parse, require, require_equal
from trial import Trial, query_rows, real


def check_info(trial: Trial) -> None:
    domain, info = trial.domain, trial.ask("info")
    trial.compare_builds("text json svg", "info")
    require_equal(tuple(map(point_of, info["bounds"])), domain.bounds, "bounds")
    require_equal(info["edges"], len(domain.edges), "counts")
    require_equal(info["pinches"], len(domain.pinches), "counts")
    pinches = {point_of(entry["points"][0]) for entry in info["degeneracies"]
               if entry["kind"] == "pinch"}
    require_equal(pinches, set(domain.pinches), "pinches")
    if not pinches:
        require_equal((info["vertices"], info["components"], info["holes"]),
                      (len(domain.vertices), len(domain.polygons),
                       len(domain.rings) - len(domain.polygons)), "counts")
        flat = sum(turn(ring[i - 2], ring[i - 1], ring[i]) == 0
                   for ring in domain.rings for i in range(len(ring)))
        require_equal(len(info["degeneracies"]), flat, "flat-vertices")
    moved = trial.moved.ask("info")
    for key in "vertices", "edges", "holes", "components", "pinches":
        require_equal(moved[key], info[key], "motion")


def check_general_position(trial: Trial) -> None:
    holds = trial.ask("info", "--general-position")["assumptions"]
    if other := trial.ask_other_build("info", "--general-position"):
        require_equal(holds, other["assumptions"], "builds-differ")
    vertices = trial.domain.vertices
    if not trial.domain.pinches:
        require_equal(holds["5"], all(turn(*three) for three in combinations(vertices, 3)),
                      "assumption-5")
        answers = trial.reference("path", combinations(vertices, 2))
        require_equal(holds["4"], all(answer["ties"] < 2 for answer in answers), "assumption-4")
    with trial.runner.second_opinion():
        require_equal(trial.moved.ask("info", "--general-position")["assumptions"], holds, "motion")


def check_convert(trial: Trial) -> None:
    geojson = parse(trial.output("convert", "--format", "geojson"))
    trial.compare_builds("wkt geojson svg", "convert")
    for written in Domain.of_geojson(geojson), Domain.of_wkt(trial.output("convert").decode()):
        require_equal(sorted(map(len, written.polygons)), sorted(map(len, trial.domain.polygons)),
                      "rings")
        require_equal({frozenset(edge) for edge in written.edges},
                      {frozenset(edge) for edge in trial.domain.edges}, "edges")
    ElementTree.fromstring(trial.output("convert", "--format", "svg"))


def optional_length(row: Any) -> Fraction | None:
    return None if row["length"] is None else real(row["length"])


def check_path(trial: Trial) -> None:
    queries = trial.queries
    batch = "--queries", trial.write_rows("queries", query_rows("path", queries)), "--all"
    rows = trial.rows("path", *batch)
    trial.compare_builds("text json csv geojson svg", "path", *batch[:2])
    trial.compare_builds("text json csv geojson svg", "path", "--from", queries[0][0],
                         "--to", queries[0][1], "--all")
    links = set()
    for query, row, answer in zip(queries, rows, trial.reference("path", queries), strict=True):
        where = f"from {rough(query[0])} to {rough(query[1])}"
        expected = None if answer["length"] is None else Fraction(answer["length"])
        trial.require_close(optional_length(row), expected, "length", where)
        paths = {tuple(map(point_of, path)) for path in row.get("paths", [])}
        require(row["ties"] == len(paths) == answer["ties"], "ties",
                f"{row['ties']} and {len(paths)} listed, but expected {answer['ties']} {where}")
        for path in trial.some(sorted(paths), 4):
            require_equal((path[0], path[-1]), query, "path-ends")
            trial.require_close(length(path), expected, "path-length", where)
            links |= set(pairwise(path))
    require(all(trial.sees(links)), "path-leaves-domain")
    with trial.runner.second_opinion():
        require(trial.rows("path", *batch, "--no-filters") == rows, "no-filters")
    moved = query_rows("path", [(trial.motion(s), trial.motion(t)) for s, t in queries])
    for row, other in zip(rows, trial.moved.rows("path", "--queries",
                                                 trial.write_rows("moved", moved)), strict=True):
        require_equal((other["length"] and other["length"]["lo"], other["ties"]),
                      (row["length"] and row["length"]["lo"], row["ties"]), "motion")


def check_visible(trial: Trial) -> None:
    queries = trial.queries[:6]
    for (s, t), expected in zip(queries, trial.sees(queries)):
        require_equal(trial.ask("visible", "--from", s, "--to", t)["visible"], expected, "visible")
        moved = trial.moved.ask("visible", "--from", trial.motion(s), "--to", trial.motion(t))
        require_equal(moved["visible"], expected, "motion")
    trial.compare_builds("text json csv svg", "visible", "--from", queries[0][0],
                         "--to", queries[0][1])


def check_view(trial: Trial) -> None:
    s, vertices = trial.queries[0][0], trial.domain.vertices
    view = trial.ask("visible", "--from", s)
    trial.compare_builds("text json geojson svg", "visible", "--from", s)
    seen = {v for v, sees in zip(vertices, trial.sees((s, v) for v in vertices)) if sees}
    require_equal(set(map(point_of, view["vertices"])), seen, "visible-vertices")
    corners = list(map(point_of, view["polygon"]))
    require(all(trial.sees((s, corner) for corner in corners)), "hidden-corner")
    outline, samples = sides(corners), trial.generic_points(16)
    for t, sees in zip(samples, trial.sees((s, t) for t in samples)):
        require(any(is_on(side, t) for side in outline) or encloses(outline, t) == sees, "polygon",
                f"{rough(t)} is on its wrong side")
    moved = trial.moved.ask("visible", "--from", trial.motion(s))
    require_equal(set(map(point_of, moved["polygon"])), set(map(trial.motion, corners)), "motion")


def check_claims(trial: Trial) -> None:
    """The brute force's answers must be certified, and each of them spoiled must be refuted."""
    queries = [(s, t) for s, t in trial.queries if s != t]
    claims: list[tuple[dict[str, Any], bool]] = []
    for query, answer, sees in zip(queries, trial.reference("path", queries), trial.sees(queries)):
        (path,), (sight,) = query_rows("path", [query]), query_rows("visible", [query])
        claims += [(path | answer, True), (sight | {"visible": sees}, True),
                   (sight | {"visible": not sees}, False),
                   (path | {"path": list(map(point_json, query))}, sees)]
        if answer["length"] is None:
            claims.append((path | {"length": number_text(trial.domain.magnitude)}, False))
            continue
        factor = 1 + Fraction(trial.random.choice([-1, 1]), 10 ** 49)
        claims += [(path | {"length": number_text(Fraction(answer["length"]) * factor)}, False),
                   (path | answer | {"ties": answer["ties"] + 1}, False),
                   (path | {"length": None}, False)]
    arguments = (trial.write_rows("claims", [claim for claim, _ in claims]),
                 "--rel", "1e-50", "--snap", "0")
    verdicts = trial.rows("check", *arguments, codes=[1])
    trial.compare_builds("text json csv junit svg", "check", *arguments, codes=[1])
    for (_, is_right), verdict in zip(claims, verdicts, strict=True):
        require(verdict["verdict"] == ("certified" if is_right else "refuted"), "verdict",
                f"line {verdict['line']} of claims.jsonl is {verdict['verdict']}")
