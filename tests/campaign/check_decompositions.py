"""Checks of envelope, and of decompose on the boundary."""

from collections import Counter
from fractions import Fraction
from typing import Any, Sequence

from check_maps import invariant, signature_parts
from geometry import Point, along, is_on, length, point_of, rough, share_of
from running import require, require_equal, require_same_counts
from trial import Trial, place, real

SAMPLES = 8
SIGNATURE_PARTS = {"tree-b": 1, "bb": 2, "bp": 3, "tree-p": 1, "pb": 2, "pp": 3}
# A source beside an event is this near, as a share of a cell.
BESIDE_EVENT = Fraction(1, 10 ** 9)
NARROWEST_CELL = Fraction(1, 10 ** 40)


def signatures_at(trial: Trial, case: str, sources: Sequence[Point]) -> list[str]:
    parts = SIGNATURE_PARTS[case]
    return [signature_parts(whole, parts)
            for whole in trial.signatures("p" if parts == 3 else "b", sources)]


def require_signatures(trial: Trial, case: str, claims: Sequence[tuple[Point, str]],
                       kind: str) -> None:
    """Each is a source, and the signature that its static map must have."""
    for (s, listed), static in zip(claims, signatures_at(trial, case, [s for s, _ in claims]),
                                   strict=True):
        require(static == listed, kind,
                f"{listed} is listed, but the map of {rough(s)} has {static}")


def judge_stretch(trial: Trial, case: str, events: list[Any], number: int, cell: Any) -> None:
    """A cell of the boundary has its signature from one end to the other."""
    sample = point_of(cell["sample"])
    require_signatures(trial, case, [(sample, cell["signature"])], "sample")
    edge = trial.domain.edges[cell["edge"]]
    require(is_on(edge, sample), "sample-off-edge", rough(sample))
    low = max([real(e["at"]) for e in events if e["cells"][1] == number], default=Fraction(0))
    high = min([real(e["at"]) for e in events if e["cells"][0] == number], default=Fraction(1))
    if abs(high - low) > NARROWEST_CELL:
        require(low - NARROWEST_CELL < share_of(sample, edge) < high + NARROWEST_CELL,
                "sample-off-cell", rough(sample))
        for share in BESIDE_EVENT, 1 - BESIDE_EVENT:
            s = along(edge[0], edge[1], low + share * (high - low))
            require_signatures(trial, case, [(s, cell["signature"])], "missed-event")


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
    require_same_counts(ours, theirs, "motion")


def judge_paths(trial: Trial, s: Point, t: Point, pair: Any, value: Fraction) -> None:
    """A pair's listed paths, given by their bends, are as many and as long as it says."""
    require_equal(len(pair["paths"]), pair["ties"], "path-count")
    for bends in trial.some(pair["paths"], SAMPLES):
        trial.require_close(length([s, *map(point_of, bends), t]), value, "path-length")


def envelope_items(found: Any) -> Counter[str]:
    """An edge is without its pair, which is any one on it."""
    return Counter([*map(str, found["vertices"]),
                    *(str([edge["moves"], sorted(map(str, edge["ends"])),
                           sorted(map(str, edge["paths"]))]) for edge in found["edges"])])


def check_envelope(case: str, trial: Trial) -> None:
    found = trial.ask("envelope", "--case", case)
    if case[0] == "b":
        trial.compare_builds("text json svg", "envelope", "--case", case)
    elif other := trial.ask_other_build("envelope", "--case", case):
        require_same_counts(envelope_items(found), envelope_items(other), "builds-differ")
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
