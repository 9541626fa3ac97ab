"""Checks of map and farthest."""

from fractions import Fraction

from geometry import Point, along, distance, point_of, rough
from running import require, require_equal
from trial import Trial, place, real

SAMPLES = 16


def signature_parts(signature: str, count: int) -> str:
    """The first so many of v:, e: and c:."""
    return ";".join(signature.split(";")[:count])


def invariant(trial: Trial, signature: str) -> str:
    """What the trial's motion keeps. A mirror reverses the order of a cell's sides."""
    return signature_parts(signature, 2 if trial.motion.is_mirror else 3)


def check_map(trial: Trial) -> None:
    s = trial.queries[0][0]
    found = trial.ask("map", "--from", s)
    for targets in "bp":
        trial.compare_builds("text json geojson svg", "map", "--from", s, "--targets", targets)
    vertices = found["vertices"]
    chosen = trial.some(vertices, SAMPLES)
    trial.require_distances([(s, trial.near(place(v["point"])), real(v["distance"]))
                             for v in chosen], "vertex-distance")
    corners = [(trial.near(place(v["point"])), v["ties"]) for v in chosen if "vertex" in v]
    for (t, ties), answer in zip(corners, trial.reference("path", [(s, t) for t, _ in corners])):
        require(ties == answer["ties"] or trial.is_on_blocked_pinch(t), "vertex-ties",
                f"{ties} at {rough(t)}, but expected {answer['ties']}")

    # Along a straight edge, the distance is that by the root of each cell beside it.
    claims: list[tuple[Point, Point, Fraction]] = []
    for edge in trial.some([e for e in found["edges"] if e["kind"] != "bisector"], SAMPLES):
        ends = [place(vertices[edge[end]]["point"]) for end in ("from", "to")]
        t = trial.near(along(ends[0], ends[1], trial.share()))
        for cell in (found["cells"][edge[side]] for side in ("left", "right")
                     if edge.get(side) is not None):
            claims.append((s, t, real(cell["distance"]) + distance(point_of(cell["root"]), t)))
    trial.require_distances(claims, "cell-root")

    signature = found["signature"]
    require_equal(trial.ask("map", "--from", s, "--targets", "b")["signature"],
                  signature_parts(signature, 2), "boundary-map")
    with trial.runner.second_opinion():
        require_equal(trial.ask("map", "--from", s, "--no-filters")["signature"], signature,
                      "no-filters")
    moved = trial.moved.ask("map", "--from", trial.motion(s))
    require_equal(invariant(trial, moved["signature"]), invariant(trial, signature), "motion")


def check_farthest(trial: Trial) -> None:
    s = trial.queries[0][0]
    for targets in "bp":
        found = trial.ask("farthest", "--from", s, "--targets", targets)
        trial.compare_builds("text json geojson svg", "farthest", "--from", s, "--targets", targets)
        value, points = real(found["value"]), [place(point) for point in found["points"]]
        require(points, "no-optimum")
        ends = [trial.near(point, targets) for point in points]
        trial.require_distances([(s, t, value) for t in ends], "not-attained")
        samples = [*trial.domain.vertices, *trial.points(targets, SAMPLES)]
        for t, reached in zip(samples, trial.distances((s, t) for t in samples)):
            require(reached is None or reached <= value + trial.tolerance, "not-optimal",
                    f"{rough(t)} is farther")
        of_map = trial.ask("map", "--from", s, "--targets", targets)["vertices"]
        if not trial.is_blocked:
            trial.require_close(value, max(real(v["distance"]) for v in of_map), "map-disagrees")
        moved = trial.moved.ask("farthest", "--from", trial.motion(s), "--targets", targets)
        trial.require_close(real(moved["value"]), value, "motion")
        trial.require_same_set([place(point) for point in moved["points"]],
                               [trial.motion(point) for point in points], "motion")
