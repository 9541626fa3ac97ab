"""How long each command runs under `--time-limit 2`, on each public map and each hard domain."""

import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import report
from measure import Failure
from setting import Setting

LIMIT = 2
ALLOWED = 1.1 * LIMIT + 1
GIVE_UP = 20
# A batch lists the rows that a stop leaves, so their file is kept to a usual size.
MOST_ROWS, MOST_BYTES_OF_ROWS = 20000, 10 ** 7
# Words in capitals stand for the domain's own values.
COMMANDS = [
    "info --general-position", "convert", "path --from S --to T --all --digits 100000",
    "path --queries ROWS", "check ROWS", "visible --from S", "farthest --from S",
    *(f"map --from S --format {name}" for name in ("json", "geojson", "svg")),
    *(f"decompose --case {case} --format json"
      for case in ("tree-b", "bb", "bp", "tree-p", "pb", "pp")),
    "decompose --case bp --minpoly --format json", "decompose --case pp --format geojson",
    *(f"envelope --case {case} --component 0 --format json" for case in ("bb", "pp")),
    *(f"{query} --case {case} --component 0 --format json"
      for query in ("diameter", "center") for case in ("bb", "pb", "pp")),
    *(f"{query} --case bb --component 0 --method decomposition"
      for query in ("diameter", "center")),
    *(f"index --case {case} -o INDEX" for case in ("bb", "pp")),
]


def domains(setting: Setting) -> Iterator[tuple[Path, list[str]]]:
    """Each file that is a domain, with the vertices of its longest ring."""
    hard = setting.data.parent / "cases/hard"
    for file in sorted([*setting.data.glob("*/*"), *hard.glob("*")]):
        converted = subprocess.run([setting.taut, "convert", file], capture_output=True, text=True,
                                   errors="replace", check=False)
        if converted.returncode == 0:
            ring = max(re.findall(r"\(([^()]*)\)", converted.stdout), key=len)
            yield file, [",".join(point.split()) for point in ring.split(",")]


def seconds_of(setting: Setting, command: str, file: Path, ring: list[str]) -> float:
    rows = setting.scratch / "rows.csv"
    if "ROWS" in command:
        text = "".join(f"{ring[i % len(ring)]},{ring[7919 * i % len(ring)]},1\n"
                       for i in range(MOST_ROWS))
        rows.write_text(text[:text.rindex("\n", 0, MOST_BYTES_OF_ROWS) + 1])
    values = {"S": ring[0], "T": ring[len(ring) // 2], "ROWS": str(rows),
              "INDEX": str(setting.scratch / "index")}
    name, *flags = (values.get(word, word) for word in command.split())
    start = time.perf_counter()
    try:
        process = subprocess.run(
            [setting.taut, name, file, *flags, "--time-limit", str(LIMIT), "--threads", "1"],
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, timeout=GIVE_UP,
            check=False)
    except subprocess.TimeoutExpired:
        return GIVE_UP
    if process.returncode not in (0, 1, 3):
        raise Failure(f"`{command}` of {file.name} exited with {process.returncode}: "
                      f"{process.stderr[:400]}")
    return time.perf_counter() - start


def run(setting: Setting) -> None:
    files = list(domains(setting))
    if not files:
        report.skipped("stopping", f"no domain in {setting.data}")
        return
    rows = []
    for command in COMMANDS:
        times = [(seconds_of(setting, command, file, ring), file.name) for file, ring in files]
        longest, name = max(times)
        rows.append([f"`{command}`", f"{longest:.2f} s", name,
                     str(sum(seconds > ALLOWED for seconds, _ in times))])
    report.paragraph(f"{len(files)} domains, one thread, `--time-limit {LIMIT}`.")
    report.table(["command", "longest run", "on", f"runs over {ALLOWED:.1f} s"], rows)
