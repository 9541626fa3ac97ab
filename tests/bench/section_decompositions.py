"""Decompositions of the boundary: how the time for an event grows, and where signs are decided."""

import re
from pathlib import Path

import report
from measure import Command, Failure, Run
from section_maps import generated
from setting import TEST_DATA, Setting, present

CASES = ["bb", "bp"]
GROWING = {"four_quads": 20, "nine_quads": 40, "twenty_four_quads": 100}
PUBLIC_MAPS = ["cgshop2023/maze_74_50_05_00.instance.json", "polyanya/arena.mesh",
               "cgshop2023/cheese163.instance.json"]
SCALES = [50, 300, 1000]
LARGE_MAPS = ["natural-earth/lake_victoria.geojson"]
STAGES = ["double filter", "machine integers", "Arb balls", "exact arithmetic"]


def decompose(setting: Setting, path: Path, case: str) -> Command:
    return Command([setting.taut, "decompose", path, "--case", case, "--threads", "1", "--stats"])


def count(pattern: str, text: str) -> int:
    found = re.search(pattern, text, re.MULTILINE)
    if not found:
        raise Failure(f"taut decompose wrote nothing like `{pattern}`: {text.strip()[:400]}")
    return int(found[1])


def events(result: Run) -> int:
    return count(r"^(\d+) events", result.output)


def event_seconds(result: Run) -> float:
    return result.seconds / events(result)


def event_columns(result: Run) -> list[str]:
    if result.stopped:
        return ["unknown", "unknown"]
    return [f"{events(result):,}", f"{1000 * event_seconds(result):.3f} ms"]


def growth(setting: Setting) -> dict[str, Run]:
    """Returns the runs of the last case."""
    rows = []
    for case in CASES:
        results = setting.measure([decompose(setting, TEST_DATA / f"{name}.wkt", case)
                                   for name in GROWING])
        for (name, vertices), result in zip(GROWING.items(), results):
            ratio = ("unknown" if result.stopped or results[0].stopped
                     else f"{event_seconds(result) / event_seconds(results[0]):.2f}")
            rows.append([name, str(vertices), case, *event_columns(result), ratio])
    report.table(["domain", "vertices", "case", "events", "time an event", "ratio"], rows)
    return dict(zip(GROWING, results))


def larger_domains(setting: Setting) -> dict[str, Run]:
    """Returns the runs of the last case."""
    paths = [TEST_DATA / "rooms_mirror.wkt", *(setting.data / name for name in PUBLIC_MAPS)]
    rows = []
    last = {}
    for path in paths:
        if not present(path.name, path):
            continue
        results = setting.measure([decompose(setting, path, case) for case in CASES])
        rows += [[path.name, case, *event_columns(result), report.seconds(result),
                  report.memory(result)] for case, result in zip(CASES, results)]
        last[path.name] = results[-1]
    report.table(["domain", "case", "events", "time an event", "time", "peak memory"], rows)
    return last


def scale(setting: Setting) -> None:
    rows = []
    first = 0.0
    for vertices in SCALES:
        path, _ = generated(setting, "general", vertices)
        [result] = setting.measure([Command([setting.taut, "decompose", path, "--case", "bp",
                                             "--numbers", "f64", "--threads", "2"])])
        first = first or event_seconds(result)
        rows.append([path.name, *event_columns(result), f"{event_seconds(result) / first:.2f}",
                     report.seconds(result), report.memory(result)])
    for name in LARGE_MAPS:
        if present(name, setting.data / name):
            [result] = setting.measure([Command([setting.taut, "decompose", setting.data / name,
                                                 "--case", "bp", "--component", "0",
                                                 "--threads", "2"])])
            rows.append([Path(name).name, *event_columns(result), "", report.seconds(result),
                         report.memory(result)])
    report.paragraph("Case bp on two threads:")
    report.table(["domain", "events", "time an event", "ratio", "time", "peak memory"], rows)


def stages(results: dict[str, Run]) -> None:
    rows = []
    for name, result in results.items():
        if result.stopped:
            continue
        counts = [count(rf"^ *{stage} +(\d+)", result.errors) for stage in STAGES]
        rows.append([name, f"{sum(counts):,}",
                     *(f"{100 * part / sum(counts):.4f}%" for part in counts)])
    report.paragraph(f"The share of signs that each stage decides, in case {CASES[-1]}:")
    report.table(["domain", "signs", *STAGES], rows)


def run(setting: Setting) -> None:
    [start] = setting.measure([Command([setting.taut, "--version"])])
    report.paragraph("On one thread, with text output. Each time includes starting the process, "
                     f"which takes {report.seconds(start)} and so lowers the ratios.")
    stages(growth(setting) | larger_domains(setting))
