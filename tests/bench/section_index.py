"""Indexes: their build, their size, and a query through the library against the search."""

import report
from measure import Command
from section_decompositions import count
from setting import TEST_DATA, Setting

DOMAINS = {"two_triangles": 10, "four_quads": 20, "nine_quads": 40, "twenty_four_quads": 100}
LARGEST_PLANE = 40


def row(setting: Setting, name: str, case: str) -> list[str]:
    domain, file = TEST_DATA / f"{name}.wkt", setting.scratch / "index"
    built, decomposed = setting.measure([
        Command([setting.taut, "index", domain, "--case", case, "--threads", "1", "-o", file]),
        Command([setting.taut, "decompose", domain, "--case", case])])
    timed, = setting.measure([
        Command([setting.taut.parent / "tests/index-queries", domain, case, file])])
    search, search_whole, search_signs, own, own_whole, signs = map(float, timed.output.split())
    size, cells = file.stat().st_size, count(r"^(\d+) cells", decomposed.output)
    return [case, str(DOMAINS[name]), report.seconds(built), f"{size / 1024:,.0f} KiB",
            f"{size / cells:.0f}", f"{signs:.0f} of {search_signs:.0f}", f"{own:.2f} µs",
            f"{own / search:.2f}", f"{own_whole / search_whole:.2f}"]


def run(setting: Setting) -> None:
    report.paragraph("Built on one thread. Random queries through taut_path_find, beside the "
                     "search with its landmarks; the last column adds the length as a double:")
    report.table(["case", "vertices", "build", "size", "bytes a cell", "predicates", "query",
                  "of the search's time", "with the length"],
                 [row(setting, name, case) for case in ("bb", "bp", "pp")
                  for name, vertices in DOMAINS.items()
                  if case != "pp" or vertices <= LARGEST_PLANE])
