#!/usr/bin/env python3
"""A taut-fuzz adapter to copy. Fill in shortest_path, then: taut-fuzz run -- python3 template.py

Standard output carries the replies, so print anything else to standard error.
"""

import json
import math
import sys
from typing import Any

Point = list[float]
Ring = list[Point]  # The last point repeats the first.
Polygon = list[Ring]  # The outer ring, counter-clockwise, then the holes, clockwise.


def shortest_path(polygons: list[Polygon], s: Point, t: Point) -> tuple[float, list[Point]]:
    """Return the length and the points from s to t, or (math.inf, []) if there is no path.

    Return [] for the points if your program gives only lengths. Raise NotImplementedError
    for an input that it does not claim to handle; any other exception is a finding.
    """
    raise NotImplementedError  # FILL IN: call your path finder here.


def answer(polygons: list[Polygon], query: dict[str, Any]) -> dict[str, Any]:
    if query["query"] != "path":
        return {"unsupported": True}
    try:
        length, path = shortest_path(polygons, query["s"], query["t"])
    except NotImplementedError:
        return {"unsupported": True}
    if length == math.inf:
        return {"length": None}  # JSON has no infinity.
    return {"length": length, "path": path} if path else {"length": length}


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line, parse_int=float)
        domain = request["domain"]
        polygons = [domain["coordinates"]] if domain["type"] == "Polygon" else domain["coordinates"]
        answers = [answer(polygons, query) for query in request["queries"]]
        print(json.dumps({"answers": answers}), flush=True)


if __name__ == "__main__":
    main()
