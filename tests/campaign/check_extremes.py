"""Checks of diameter and center. The eccentricity of s is the value of `taut farthest`."""

from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any, Callable

from check_decompositions import judge_paths
from geometry import Point, Segment, along, gap, nearest_on, rough, share_of
from running import require
from trial import Trial, place, real

SAMPLES = 8
SLIDE_SHARES = [Fraction(share, 64) for share in (1, 16, 32, 48, 63)]


def ask_extreme(trial: Trial, command: str, case: str, *flags: str) -> Any:
    return trial.ask(command, *arguments_for(trial, case), *flags)


def arguments_for(trial: Trial, case: str) -> list[str]:
    return ["--case", case, *(["--component", "0"] if len(trial.domain.polygons) > 1 else [])]


def methods_for(case: str) -> list[str]:
    """Those besides the default."""
    return ["decomposition"] if case[0] == "b" else []


def compare_builds(trial: Trial, command: str, case: str) -> None:
    for method in "search", *methods_for(case):
        trial.compare_builds("text json svg", command, *arguments_for(trial, case), "--all",
                             "--method", method)


def eccentricity(trial: Trial, s: Point, case: str) -> Fraction:
    return real(trial.ask("farthest", "--from", s, "--targets", case[1])["value"])


def slides_of(found: Any, key: str) -> list[tuple[int, int]]:
    return [(entry[key], entry["to"]) for entry in found["degeneracies"]
            if entry["kind"] == "sliding"]


def shares_along(trial: Trial, slide: Segment) -> list[Fraction]:
    """Some fixed ones, and one between each two vertices that a slide passes, since it can leave
    its range only at a vertex."""
    passed = {share_of(v, slide) for v in trial.domain.vertices
              if gap(nearest_on(slide, v), v) <= trial.tolerance}
    marks = sorted({Fraction(0), Fraction(1), *passed})
    return [*SLIDE_SHARES, *((a + b) / 2 for a, b in pairwise(marks))]


def sources_beside(trial: Trial, optimum: Point, where: str) -> list[Point]:
    """Samples of the optimum's component: anywhere, and on the way to a few vertices."""
    domain = trial.domain
    ends = [end for edge in domain.edges for end in edge
            if where == "p" or nearest_on(edge, optimum) == optimum]
    close = [along(optimum, end, Fraction(1, 10 ** trial.random.randint(1, 8)))
             for end in trial.some(ends, 4)]
    samples = [*trial.points(where, SAMPLES), *filter(domain.contains, close)]
    reached = trial.distances((optimum, s) for s in samples)
    return [s for s, way in zip(samples, reached)
            if way is not None and not trial.is_on_blocked_pinch(s)]


def second_opinions(trial: Trial, command: str, case: str, found: Any,
                    optima: Callable[[Any, Callable[[Point], Point]], list[Any]]) -> None:
    """The other method, and the moved domain, must give the same value and optima."""
    def same(p: Point) -> Point:
        return p

    for method in methods_for(case):
        with trial.runner.second_opinion():
            other = ask_extreme(trial, command, case, "--method", method)
            trial.require_close(real(other["value"]), real(found["value"]), "methods-differ")
            trial.require_same_set(optima(other, same), optima(found, same), "methods-differ")
    with trial.runner.second_opinion():
        other = ask_extreme(trial.moved, command, case)
        trial.require_close(real(other["value"]), real(found["value"]), "motion")
        trial.require_same_set(optima(other, same), optima(found, trial.motion), "motion")


def check_diameter(case: str, trial: Trial) -> None:
    found = ask_extreme(trial, "diameter", case)
    compare_builds(trial, "diameter", case)
    value = real(found["value"])
    pairs = [(trial.near(place(pair["s"]), case[0]), trial.near(place(pair["t"]), case[1]))
             for pair in found["pairs"]]
    require(pairs, "no-optimum")
    trial.require_distances([(s, t, value) for s, t in pairs], "not-attained")
    for (s, t), pair in zip(pairs, found["pairs"]):
        judge_paths(trial, s, t, pair, value)
    for first, last in slides_of(found, "pair"):
        of_s, of_t = (pairs[first][0], pairs[last][0]), (pairs[first][1], pairs[last][1])
        trial.require_distances(
            [(trial.near(along(*of_s, share), case[0]), trial.near(along(*of_t, share), case[1]),
              value) for share in {*shares_along(trial, of_s), *shares_along(trial, of_t)}],
            "slide-not-optimal")
    for s in sources_beside(trial, pairs[0][0], case[0]):
        require(eccentricity(trial, s, case) <= value + trial.tolerance, "not-optimal",
                f"{rough(s)} has a farther point")

    def optima(result: Any, move: Callable[[Point], Point]) -> list[Any]:
        ends = [(move(place(pair["s"])), move(place(pair["t"]))) for pair in result["pairs"]]
        return [s + t for s, t in ends] + [t + s for s, t in ends if case[0] == case[1]]

    second_opinions(trial, "diameter", case, found, optima)
    if case[0] != case[1]:
        with trial.runner.second_opinion():
            reverse = ask_extreme(trial, "diameter", case[::-1])
            trial.require_close(real(reverse["value"]), value, "reversal")


def judge_centers(trial: Trial, case: str, found: Any) -> None:
    radius = real(found["value"])
    centers = [trial.near(place(center["s"]), case[0]) for center in found["centers"]]
    require(centers, "no-optimum")
    for s, center in trial.some(list(zip(centers, found["centers"])), SAMPLES):
        if not trial.is_on_blocked_pinch(s):
            trial.require_close(radius, eccentricity(trial, s, case), "not-attained", rough(s))
        ends = [trial.near(place(t), case[1]) for t in center["farthest"]]
        trial.require_distances([(s, t, radius) for t in ends], "farthest-point")
        for t, pair in zip(ends, center["farthest"]):
            judge_paths(trial, s, t, pair, radius)

    slides = [(centers[first], centers[last]) for first, last in slides_of(found, "center")]
    for slide in slides:
        for share in shares_along(trial, slide):
            s = trial.near(along(*slide, share), case[0])
            trial.require_close(radius, eccentricity(trial, s, case), "slide-not-optimal",
                                f"at {rough(s)}")

    # A slide that is missing would join two of the centres.
    between = [trial.domain.snapped(along(a, b, trial.share()), trial.tolerance / 8)
               for a, b in trial.some(list(combinations(centers, 2)), SAMPLES)]
    is_in_range = trial.domain.is_on_boundary if case[0] == "b" else trial.domain.contains
    listed = [*slides, *((s, s) for s in centers)]
    samples = [s for s in between if is_in_range(s) and len(trial.domain.polygons) == 1]
    for s in *samples, *sources_beside(trial, centers[0], case[0]):
        excess = eccentricity(trial, s, case) - radius
        require(excess >= -trial.tolerance, "not-optimal", f"{rough(s)} is more central")
        require(excess > trial.tolerance
                or any(gap(nearest_on(slide, s), s) <= trial.tolerance for slide in listed),
                "missed-optimum", f"{rough(s)} is as central")


def check_center(case: str, trial: Trial) -> None:
    found = ask_extreme(trial, "center", case)
    compare_builds(trial, "center", case)
    judge_centers(trial, case, found)

    def optima(result: Any, move: Callable[[Point], Point]) -> list[Any]:
        """Each centre as a slide of no length, and each slide in both directions."""
        centers = [move(place(center["s"])) for center in result["centers"]]
        slides = slides_of(result, "center")
        return [centers[a] + centers[b] for a, b in
                [*((i, i) for i in range(len(centers))), *slides, *((b, a) for a, b in slides)]]

    second_opinions(trial, "center", case, found, optima)
