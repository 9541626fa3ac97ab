"""The list of checks on domains."""

from dataclasses import dataclass
from functools import partial
from typing import Callable

import check_decompositions as decompositions
import check_extremes as extremes
import check_maps as maps
import check_paths as paths
import check_plane as plane
import check_stored as stored
from trial import Trial

CASES = "bb", "bp", "pb", "pp"
# The most vertices that are asked for by default, by how a command's time grows.
QUERY, BOUNDARY, PLANE = 32, 16, 11


@dataclass(frozen=True)
class Check:
    run: Callable[[Trial], None]
    most_vertices: int


def size_for(case: str) -> int:
    return BOUNDARY if case[0] == "b" else PLANE


CHECKS = {
    "info": Check(paths.check_info, QUERY),
    "info-general": Check(paths.check_general_position, PLANE),
    "convert": Check(paths.check_convert, QUERY),
    "path": Check(paths.check_path, QUERY),
    "visible": Check(paths.check_visible, QUERY),
    "view": Check(paths.check_view, QUERY),
    "check": Check(paths.check_claims, QUERY),
    "map": Check(maps.check_map, QUERY),
    "farthest": Check(maps.check_farthest, QUERY),
    **{f"decompose-{case}": Check(partial(decompositions.check_boundary, case), BOUNDARY)
       for case in ("tree-b", "bb", "bp")},
    **{f"decompose-{case}": Check(partial(plane.check_plane, case), PLANE)
       for case in ("tree-p", "pb", "pp")},
    "locate": Check(plane.check_locate, PLANE),
    **{f"envelope-{case}": Check(partial(decompositions.check_envelope, case), size_for(case))
       for case in CASES},
    **{f"diameter-{case}": Check(partial(extremes.check_diameter, case), BOUNDARY)
       for case in CASES},
    **{f"center-{case}": Check(partial(extremes.check_center, case), BOUNDARY) for case in CASES},
    **{f"index-{case}": Check(partial(stored.check_index, case), size_for(case))
       for case in ("bb", "bp", "pp")},
    "shards-rows": Check(partial(stored.check_shards, "path"), QUERY),
    "shards-boundary": Check(partial(
        stored.check_shards, "decompose --case tree-b,decompose --case bb,decompose --case bp,"
        "envelope --case bb,envelope --case bp"), BOUNDARY),
    "shards-plane": Check(partial(
        stored.check_shards, "decompose --case tree-p,decompose --case pb,decompose --case pp,"
        "envelope --case pb,envelope --case pp"), PLANE),
}
