"""All six decompositions: their sizes, and how the time for a cell of the domain grows."""

import report
from measure import Command, Run
from section_decompositions import count
from setting import TEST_DATA, Setting

CASES = ["tree-b", "bb", "bp", "tree-p", "pb", "pp"]
DOMAINS = {"one_triangle": 7, "two_triangles": 10, "three_triangles": 13, "four_quads": 20,
           "nine_quads": 40, "twenty_four_quads": 100}


def cells(result: Run) -> int:
    return count(r"^(\d+) cells", result.output)


def run(setting: Setting) -> None:
    rows = []
    for name, vertices in DOMAINS.items():
        results = setting.measure([
            Command([setting.taut, "decompose", TEST_DATA / f"{name}.wkt", "--case", case,
                     "--threads", "1"]) for case in CASES])
        if any(result.stopped for result in results):
            report.skipped(name, "it reached the time limit")
            continue
        last = results[-1]
        rows.append([name, str(vertices), *(f"{cells(result):,}" for result in results),
                     report.seconds(last), f"{1000 * last.seconds / cells(last):.2f} ms",
                     report.memory(last), f"{results[3].seconds / last.seconds:.2f}"])
    report.paragraph(f"Cells, and the cost of {CASES[-1]} on one thread:")
    report.table(["domain", "vertices", *CASES, "time", "time a cell", "peak memory",
                  "tree-p's share of that time"], rows)
