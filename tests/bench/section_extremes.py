"""The diameter and the centre, beside the maps of all vertices; and the envelope's vertices."""

import json
from pathlib import Path

import report
from measure import Command, Run, run_once
from setting import TEST_DATA, Setting, present

CHEESE = "cgshop2023/cheese163.instance.json"
PUBLIC_MAPS = [CHEESE, "natural-earth/lake_victoria.geojson", "iron-harvest/scene_mp_2p_01.mesh"]
OPTIMA = ["diameter", "center"]


def optimum(setting: Setting, command: str, path: Path, threads: int) -> Command:
    return Command([setting.taut, command, path, "--component", "0", "--threads", str(threads)])


def maps_of_vertices(setting: Setting, path: Path) -> Command:
    """A claim on the farthest point costs one map, and one process judges them all."""
    converted = run_once(Command([setting.taut, "convert", path, "--format", "geojson"]),
                         setting.time_limit)
    claims = setting.scratch / "vertices.jsonl"
    claims.write_text("".join(
        json.dumps({"query": "farthest", "s": point, "value": 0}) + "\n"
        for ring in json.loads(converted.output)["coordinates"] for point in ring[:-1]))
    return Command([setting.taut, "check", path, claims, "--threads", "1", "--rel", "1"])


def against_maps(setting: Setting, path: Path) -> None:
    maps, *results = setting.measure([maps_of_vertices(setting, path),
                                      *(optimum(setting, name, path, 1) for name in OPTIMA)])
    report.paragraph(f"On {path.name} and one thread, the maps of all vertices take "
                     f"{report.seconds(maps)}.")
    report.table(["command", "time", "ratio to the maps"],
                 [[name, report.seconds(result), report.time_ratio(result, maps)]
                  for name, result in zip(OPTIMA, results)])


def optima(setting: Setting, paths: list[Path]) -> None:
    rows = []
    for path in paths:
        for name in OPTIMA:
            one, two = setting.measure([optimum(setting, name, path, n) for n in (1, 2)])
            rows.append([path.name, name, report.seconds(one), report.seconds(two),
                         report.memory(two)])
    report.table(["domain", "command", "one thread", "two threads", "peak memory"], rows)


def vertex_count(result: Run) -> str:
    return "unknown" if result.stopped else result.output.splitlines()[1].split()[0]


def envelopes(setting: Setting, paths: list[Path]) -> None:
    rows = []
    for path in paths:
        results = setting.measure(
            [Command([setting.taut, "envelope", path, "--case", case, "--threads", "1"])
             for case in ("bb", "bp")])
        rows.append([path.name, *(cell for result in results
                                  for cell in (vertex_count(result), report.seconds(result)))])
    report.paragraph("The envelope, on one thread:")
    report.table(["domain", "vertices in bb", "time", "vertices in bp", "time"], rows)


def public(setting: Setting, names: list[str]) -> list[Path]:
    return [setting.data / name for name in names if present(name, setting.data / name)]


def run(setting: Setting) -> None:
    if present(CHEESE, setting.data / CHEESE):
        against_maps(setting, setting.data / CHEESE)
    optima(setting, [*public(setting, PUBLIC_MAPS), TEST_DATA / "rooms.wkt",
                     TEST_DATA / "rooms_mirror.wkt"])
    envelopes(setting, [TEST_DATA / "four_quads.wkt", TEST_DATA / "twenty_four_quads.wkt",
                        *public(setting, ["cgshop2023/maze_74_50_05_00.instance.json",
                                          "polyanya/arena.mesh"])])
