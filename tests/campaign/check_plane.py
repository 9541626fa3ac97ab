"""Checks of decompose with the source anywhere in the domain."""

from collections import Counter
from fractions import Fraction
from typing import Any

from check_decompositions import require_same_signatures, require_signatures, signatures_at
from geometry import Point, along, point_of, rough
from running import require, require_equal, require_same_counts
from trial import Trial, place

SAMPLES, RANDOM_SOURCES = 8, 64
BOUNDARY_CASES = {"tree-p": "tree-b", "pb": "bb", "pp": "bp"}
# A source beside a curve is this near, as a share of the domain.
BESIDE_CURVE = Fraction(1, 10 ** 120)


def touching(found: Any, part: str) -> set[int]:
    """The numbers of its touching events or curves."""
    return {entry[part] for entry in found["degeneracies"] if entry["kind"] == "touching-" + part}


def sides_of(found: Any, curve: Any) -> list[str]:
    """The signatures on its left and right; the outside has the empty one."""
    return ["" if curve[side] is None else found["cells"][curve[side]]["signature"]
            for side in ("left", "right")]


def digits_of(point: Any) -> tuple[str, ...]:
    """They are correctly rounded, so one point has the same in every result."""
    return tuple(point[axis][end] for axis in "xy" for end in ("lo", "hi"))


def judge_curves(found: Any) -> None:
    """The two sides of a curve differ, or else the curve itself differs from both."""
    listed = touching(found, "curve")
    for number, curve in enumerate(found["curves"]):
        left, right = sides_of(found, curve)
        require((left == right) == (number in listed) == ("signature" in curve)
                and curve.get("signature") != left, "idle-curve", f"curve {number}")
        require((curve["kind"] == "boundary") == (not left or not right), "curve-kind",
                f"curve {number}")


def judge_euler(trial: Trial, found: Any) -> None:
    """A cell with r rings counts 2 - r, and a closed curve 0. Without pinches, the whole domain
    counts its polygons less its holes."""
    domain = trial.domain
    if len(domain.polygons) > 1 and domain.pinches:
        return
    total = (len(found["vertices"]) - sum(curve["from"] is not None for curve in found["curves"])
             + sum(2 - len(cell["boundary"]) for cell in found["cells"]))
    require_equal(total, 2 * len(domain.polygons) - len(domain.rings), "euler")


def judge_boundary(trial: Trial, found: Any, swept: Any) -> None:
    """The sweep's events are the vertices inside obstacle edges, and its cells are those between.
    The map of a source on an edge need not be the limit of those beside it, though. So a touching
    event need not be a vertex, and a vertex with several curves need not be an event."""
    ends = {curve[end] for curve in found["curves"] if curve["kind"] == "boundary"
            for end in ("from", "to")}
    vertices = [found["vertices"][number] for number in ends]
    ours = Counter(digits_of(vertex["point"]) for vertex in vertices)
    events = [digits_of(event["point"]) for event in swept["events"]]
    optional = touching(swept, "event")
    missed = Counter(event for number, event in enumerate(events) if number not in optional) - ours
    require(not missed, "missed-vertex", f"the boundary has an event at {list(missed)[:1]}")
    corners = set(trial.domain.vertices)
    for digits in ours - Counter(events):
        low_x, high_x, low_y, high_y = map(Fraction, digits)
        require(any(low_x <= x <= high_x and low_y <= y <= high_y for x, y in corners),
                "idle-vertex", f"the boundary has no event at {digits}")


def curve_items(found: Any) -> Counter[str]:
    """Each curve without its number and its direction."""
    items: Counter[str] = Counter()
    for curve in found["curves"]:
        ends = [() if curve[end] is None else digits_of(found["vertices"][curve[end]]["point"])
                for end in ("from", "to")]
        sides = sides_of(found, curve)
        items[str([curve["kind"], min((ends, sides), (ends[::-1], sides[::-1]))])] += 1
    return items


def merged_cells(found: Any) -> Counter[str]:
    """The signatures of the cells that there would be without the touching curves."""
    parents = list(range(len(found["cells"])))

    def root(cell: int) -> int:
        return cell if parents[cell] == cell else root(parents[cell])

    for curve in (found["curves"][number] for number in touching(found, "curve")):
        parents[root(curve["left"])] = root(curve["right"])
    return Counter(cell["signature"] for number, cell in enumerate(found["cells"])
                   if parents[number] == number)


def compare_builds(found: Any, other: Any) -> None:
    """Release 2196c6b lists no touching curves, and so no vertex at which one cuts a curve."""
    require_same_counts(merged_cells(found), merged_cells(other), "builds-differ")
    if touching(other, "curve") or not touching(found, "curve"):
        require_same_counts(curve_items(found), curve_items(other), "builds-differ")
        return
    ours, theirs = (Counter({(curve["kind"], *sorted(sides_of(result, curve)))
                             for curve in result["curves"] if "signature" not in curve})
                    for result in (found, other))
    require_same_counts(ours, theirs, "builds-differ")
    ours, theirs = (Counter(digits_of(vertex["point"]) for vertex in result["vertices"])
                    for result in (found, other))
    require_same_counts(ours & theirs, theirs, "builds-differ")


def check_plane(case: str, trial: Trial) -> None:
    found = trial.ask("decompose", "--case", case)
    cells = found["cells"]
    judge_curves(found)
    judge_euler(trial, found)
    require_signatures(trial, case, [(point_of(cell["sample"]), cell["signature"])
                                     for cell in cells], "sample")
    sources = trial.generic_points(RANDOM_SOURCES)
    signatures = {cell["signature"] for cell in cells}
    for s, static in zip(sources, signatures_at(trial, case, sources)):
        require(static in signatures, "missed-cell", f"at {rough(s)}")
    with trial.runner.second_opinion():
        judge_boundary(trial, found, trial.ask("decompose", "--case", BOUNDARY_CASES[case]))
    if other := trial.ask_other_build("decompose", "--case", case):
        compare_builds(found, other)
    with trial.runner.second_opinion():
        moved = trial.moved.ask("decompose", "--case", case)
        require_same_signatures(trial, found, moved)
        for key in "vertices", "curves":
            require_equal(len(moved[key]), len(found[key]), "motion")


def judge_location(trial: Trial, case: str, s: Point) -> None:
    found = trial.ask("decompose", "--case", case, "--locate", s)
    location, cells = found["location"], found["cells"]
    if "vertex" in location:
        trial.require_same_set([place(found["vertices"][location["vertex"]]["point"])], [s],
                               "location")
        return
    step = BESIDE_CURVE * trial.domain.magnitude
    slope = trial.share()
    beside = [(s[0] + sign * step, s[1] + sign * step * slope) for sign in (-1, 1)]
    around = set(signatures_at(trial, case, list(filter(trial.domain.contains, beside))))
    curve = found["curves"][location["curve"]] if "curve" in location else None
    part = curve or cells[location["cell"]]
    listed = set(sides_of(found, curve)) - {""} if curve else {part["signature"]}
    require(around <= listed and (around == listed or s in trial.domain.vertices), "location",
            f"{rough(s)} is put in {location}, with {listed}, but the maps beside it have {around}")
    require(trial.domain.is_on_boundary(s) == bool(curve and curve["kind"] == "boundary"),
            "location", f"{rough(s)} is put in {location}")
    if "signature" in part:
        require_signatures(trial, case, [(s, part["signature"])], "location")


def check_locate(trial: Trial) -> None:
    case = trial.random.choice(list(BOUNDARY_CASES))
    # Midpoints of vertices, and mixtures of their coordinates, are likely to be on curves.
    halfway = [along(a, b, Fraction(1, 2))
               for a, b in (trial.some(trial.domain.vertices, 2) for _ in range(SAMPLES))]
    mixed = [(a[0], b[1]) for a in halfway for b in halfway]
    inner = [p for p in (*halfway[:2], *trial.some(mixed, 2 * SAMPLES))
             if trial.domain.contains(p) and not trial.domain.is_on_boundary(p)]
    for s in trial.queries[0][0], *inner[:2], *trial.generic_points(1):
        judge_location(trial, case, s)
