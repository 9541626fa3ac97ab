"""Checks of decompose and envelope. A cell's signature must be that of the static map."""

from collections import Counter
from fractions import Fraction
from typing import Any

from check_maps import invariant, signature_parts
from geometry import Point, along, is_on, length, point_of, rough, share_of
from running import require, require_equal
from trial import Trial, place, real

SAMPLES = 8
SIGNATURE_PARTS = {"tree-b": 1, "bb": 2, "bp": 3, "tree-p": 1, "pb": 2, "pp": 3}
# A source beside an event or a curve is this near, as a share of a cell or of the domain.
BESIDE_EVENT, BESIDE_CURVE = Fraction(1, 10 ** 9), Fraction(1, 10 ** 120)
NARROWEST_CELL = Fraction(1, 10 ** 40)


def signature_at(trial: Trial, case: str, s: Point) -> str:
    parts = SIGNATURE_PARTS[case]
    found = trial.ask("map", "--from", s, "--targets", "p" if parts == 3 else "b")
    return signature_parts(found["signature"], parts)


def require_signature(trial: Trial, case: str, s: Point, cell: Any, kind: str) -> None:
    static = signature_at(trial, case, s)
    require(static == cell["signature"], kind,
            f"the cell has {cell['signature']}, but the map of {rough(s)} has {static}")


def judge_stretch(trial: Trial, case: str, events: list[Any], number: int, cell: Any) -> None:
    """A cell of the boundary has its signature from one end to the other."""
    sample = point_of(cell["sample"])
    require_signature(trial, case, sample, cell, "sample")
    edge = trial.domain.edges[cell["edge"]]
    require(is_on(edge, sample), "sample-off-edge", rough(sample))
    low = max([real(e["at"]) for e in events if e["cells"][1] == number], default=Fraction(0))
    high = min([real(e["at"]) for e in events if e["cells"][0] == number], default=Fraction(1))
    if abs(high - low) > NARROWEST_CELL:
        require(low - NARROWEST_CELL < share_of(sample, edge) < high + NARROWEST_CELL,
                "sample-off-cell", rough(sample))
        for share in BESIDE_EVENT, 1 - BESIDE_EVENT:
            s = along(edge[0], edge[1], low + share * (high - low))
            require_signature(trial, case, s, cell, "missed-event")


def check_boundary(case: str, trial: Trial) -> None:
    found = trial.ask("decompose", "--case", case)
    trial.compare_builds("text json svg", "decompose", "--case", case, "--all")
    cells, events = found["cells"], found["events"]
    if events:
        trial.compare_builds("svg", "decompose", "--case", case, "--event", str(len(events) // 2))
        trial.compare_builds("json", "decompose", "--case", case, "--minpoly")
    require_equal(len(cells), len(events) + len(trial.domain.edges), "cell-count")
    touching = {entry["event"] for entry in found["degeneracies"]
                if entry["kind"] == "touching-event"}
    for number, event in enumerate(events):
        before, after = (cells[side]["signature"] for side in event["cells"])
        require((before == after) == (number in touching), "idle-event", f"event {number}")
    for number in trial.some(range(len(cells)), SAMPLES):
        judge_stretch(trial, case, events, number, cells[number])
    with trial.runner.second_opinion():
        moved = trial.moved.ask("decompose", "--case", case)
        require_equal([(event["edge"], event["at"]["lo"]) for event in moved["events"]],
                      [(event["edge"], event["at"]["lo"]) for event in events], "motion")
        require_same_signatures(trial, found, moved)


def require_same_signatures(trial: Trial, found: Any, moved: Any) -> None:
    ours, theirs = (Counter(invariant(trial, cell["signature"]) for cell in result["cells"])
                    for result in (found, moved))
    require(ours == theirs, "motion", f"only one has {list((ours - theirs) + (theirs - ours))[:1]}")


def judge_euler(trial: Trial, found: Any) -> None:
    """A cell with r rings counts 2 - r, and a closed curve 0. Without pinches, the whole domain
    counts its polygons less its holes."""
    domain = trial.domain
    if len(domain.polygons) > 1 and domain.pinches:
        return
    total = (len(found["vertices"]) - sum(curve["from"] is not None for curve in found["curves"])
             + sum(2 - len(cell["boundary"]) for cell in found["cells"]))
    require_equal(total, 2 * len(domain.polygons) - len(domain.rings), "euler")


def check_plane(case: str, trial: Trial) -> None:
    found = trial.ask("decompose", "--case", case)
    trial.compare_builds("text json geojson svg", "decompose", "--case", case)
    cells = found["cells"]
    for number, curve in enumerate(found["curves"]):
        if curve["kind"] != "boundary":
            require(cells[curve["left"]]["signature"] != cells[curve["right"]]["signature"],
                    "idle-curve", f"curve {number}")
    judge_euler(trial, found)
    for cell in trial.some(cells, 2 * SAMPLES):
        require_signature(trial, case, point_of(cell["sample"]), cell, "sample")
    signatures = {cell["signature"] for cell in cells}
    for s in trial.generic_points(SAMPLES):
        require(signature_at(trial, case, s) in signatures, "missed-cell", f"at {rough(s)}")
    with trial.runner.second_opinion():
        moved = trial.moved.ask("decompose", "--case", case)
        require_same_signatures(trial, found, moved)
        for key in "vertices", "curves":
            require_equal(len(moved[key]), len(found[key]), "motion")


def judge_location(trial: Trial, case: str, s: Point) -> None:
    found = trial.ask("decompose", "--case", case, "--locate", s)
    trial.compare_builds("text json", "decompose", "--case", case, "--locate", s)
    location, cells = found["location"], found["cells"]
    if "vertex" in location:
        trial.require_same_set([place(found["vertices"][location["vertex"]]["point"])], [s],
                               "location")
        return
    step = BESIDE_CURVE * trial.domain.magnitude
    slope = trial.share()
    beside = [(s[0] + sign * step, s[1] + sign * step * slope) for sign in (-1, 1)]
    around = {signature_at(trial, case, p) for p in beside if trial.domain.contains(p)}
    curve = found["curves"][location["curve"]] if "curve" in location else None
    numbers = [curve["left"], curve["right"]] if curve else [location["cell"]]
    listed = {cells[number]["signature"] for number in numbers if number is not None}
    require(around <= listed and (around == listed or s in trial.domain.vertices), "location",
            f"{rough(s)} is put in {location}, with {listed}, but the maps beside it have {around}")
    require(trial.domain.is_on_boundary(s) == bool(curve and curve["kind"] == "boundary"),
            "location", f"{rough(s)} is put in {location}")
    if not curve:
        require_signature(trial, case, s, cells[location["cell"]], "location")


def check_locate(trial: Trial) -> None:
    case = trial.random.choice(["tree-p", "pb", "pp"])
    # Midpoints of vertices, and mixtures of their coordinates, are likely to be on curves.
    halfway = [along(a, b, Fraction(1, 2))
               for a, b in (trial.some(trial.domain.vertices, 2) for _ in range(SAMPLES))]
    mixed = [(a[0], b[1]) for a in halfway for b in halfway]
    inner = [p for p in (*halfway[:2], *trial.some(mixed, 2 * SAMPLES))
             if trial.domain.contains(p) and not trial.domain.is_on_boundary(p)]
    for s in trial.queries[0][0], *inner[:2], *trial.generic_points(1):
        judge_location(trial, case, s)


def judge_paths(trial: Trial, s: Point, t: Point, pair: Any, value: Fraction) -> None:
    """A pair's listed paths, given by their bends, are as many and as long as it says."""
    require_equal(len(pair["paths"]), pair["ties"], "path-count")
    for bends in trial.some(pair["paths"], SAMPLES):
        trial.require_close(length([s, *map(point_of, bends), t]), value, "path-length")


def check_envelope(case: str, trial: Trial) -> None:
    found = trial.ask("envelope", "--case", case)
    trial.compare_builds("text json svg", "envelope", "--case", case)
    at_vertex = 3 + case.count("p")
    claims = []
    for key, ties in ("vertices", at_vertex), ("edges", at_vertex - 1):
        for pair in trial.some(found[key], SAMPLES):
            s, t = trial.near(place(pair["s"]), case[0]), trial.near(place(pair["t"]), case[1])
            require(pair["ties"] >= ties, "too-few-ties", f"from {rough(s)} to {rough(t)}")
            judge_paths(trial, s, t, pair, real(pair["distance"]))
            claims.append((s, t, real(pair["distance"])))
    trial.require_distances(claims, "distance")
    pairs = [(place(pair["s"]), place(pair["t"])) for pair in found["vertices"]]
    if case[0] == case[1]:
        trial.require_same_set([s + t for s, t in pairs], [t + s for s, t in pairs], "reversal")
    with trial.runner.second_opinion():
        moved = trial.moved.ask("envelope", "--case", case)
        trial.require_same_set([place(pair["s"]) + place(pair["t"]) for pair in moved["vertices"]],
                               [trial.motion(s) + trial.motion(t) for s, t in pairs], "motion")
        require_equal(len(moved["edges"]), len(found["edges"]), "motion")
