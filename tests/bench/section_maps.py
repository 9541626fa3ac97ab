"""Shortest path maps: real maps, and how the time grows with the number of vertices."""

import json
from pathlib import Path

import report
from measure import Command, run_once
from setting import Setting, present

PUBLIC_MAPS = {
    "iron-harvest/scene_mp_2p_01.mesh": "-48.4375,85.9375",
    "natural-earth/ocean_110m.geojson": "-40,30",
    "polyanya/aurora-merged.mesh": "749,97",
    "natural-earth/ocean_50m.geojson": "-40,30",
}
FAMILIES = ["general", "grid", "collinear", "maze"]
SIZES = [5_000, 50_000]
SMALL_SOURCES = 2000


def public_maps(setting: Setting) -> None:
    rows = []
    for name, source in PUBLIC_MAPS.items():
        path = setting.data / name
        if not present(name, path):
            continue
        command: list[str | Path] = [setting.taut, "map", path, "--from", source]
        text, full = setting.measure([Command(command), Command([*command, "--format", "json"])])
        rows.append([path.name, source, text.output.split()[1], report.seconds(text),
                     report.memory(text), report.seconds(full)])
    report.table(["domain", "source", "map vertices", "time", "peak memory", "as JSON"],
                 rows)


def generated(setting: Setting, family: str, vertices: int) -> tuple[Path, str]:
    """A connected domain of taut-fuzz, and the start of its first query."""
    fuzzer = setting.taut.with_name("taut-fuzz")
    request = json.loads(run_once(
        Command([fuzzer, "generate", "--family", family, "--vertices", str(vertices),
                 "--no-islands", "--per-domain", "1", "--format", "json"]),
        setting.time_limit).output)
    path = setting.scratch / f"{family}-{vertices}.geojson"
    path.write_text(json.dumps(request["domain"]))
    return path, ",".join(map(repr, request["queries"][0]["s"]))


def growth(setting: Setting) -> None:
    rows = []
    for family in FAMILIES:
        cases = [generated(setting, family, size) for size in SIZES]
        small, large = setting.measure(
            [Command([setting.taut, "map", path, "--from", source, "--numbers", "f64"])
             for path, source in cases])
        rows.append([family, report.seconds(small), report.seconds(large),
                     f"{large.seconds / small.seconds:.1f}"])
    report.table(["family", *(f"{size:,} vertices" for size in SIZES), "ratio"], rows)


def small_maps(setting: Setting) -> None:
    """A claim on the farthest point costs one map; starting the process is shared among many."""
    path, source = generated(setting, "general", 40)
    claims = setting.scratch / "farthest.jsonl"
    claims.write_text(f'{{"query":"farthest","s":[{source}],"value":0}}\n' * SMALL_SOURCES)
    [result] = setting.measure([Command(
        [setting.taut, "check", path, claims, "--numbers", "f64", "--threads", "1", "--rel", "1"])])
    report.paragraph(f"A map of 40 vertices with its farthest points: "
                     f"{1000 * result.seconds / SMALL_SOURCES:.2f} ms.")


def run(setting: Setting) -> None:
    public_maps(setting)
    if present("generated domains", setting.taut.with_name("taut-fuzz")):
        growth(setting)
        small_maps(setting)
