"""The campaign's report."""

import csv
from collections import Counter
from pathlib import Path
from typing import Callable, Sequence

from jobs import Job, Result


def slowest_seconds(result: Result) -> float:
    return max(result.verdict.record.seconds, default=0)


def row_for(name: str, results: Sequence[Result]) -> list[str]:
    verdicts = [result.verdict for result in results]
    outcomes = Counter(verdict.outcome for verdict in verdicts)
    counts = [len(results), outcomes["wrong"], outcomes["undecided"],
              sum(verdict.kind == "stopped" for verdict in verdicts),
              sum(verdict.record.is_unconfirmed for verdict in verdicts),
              sum(verdict.record.compared for verdict in verdicts)]
    slowest = max(results, key=slowest_seconds, default=None)
    return [name, *map(str, counts), f"{slowest_seconds(slowest):.2f} s" if slowest else "",
            str(slowest.job) if slowest else ""]


def table(title: str, names: Sequence[str], name_of: Callable[[Job], str],
          results: Sequence[Result], has_comparisons: bool) -> str:
    rows = [[title, "runs", "wrong", "undecided", "stopped", "unconfirmed", "compared", "slowest",
             "on"],
            *(row_for(name, [result for result in results if name_of(result.job) == name])
              for name in names), row_for("all", results)]
    if not has_comparisons:
        column = rows[0].index("compared")
        rows = [row[:column] + row[column + 1:] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join([row[0].ljust(widths[0]),
                                *map(str.rjust, row[1:-1], widths[1:-1]), row[-1]]).rstrip()
                     for row in rows)


def write_runs(file: Path, results: Sequence[Result]) -> None:
    with file.open("w", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["check", "family", "seed", "vertices", "outcome", "kind", "unconfirmed",
                         "first_seconds", "slowest_seconds"])
        for result in results:
            job, verdict = result.job, result.verdict
            writer.writerow([job.check, job.family, job.seed, result.vertices, verdict.outcome,
                             verdict.kind, int(verdict.record.is_unconfirmed),
                             f"{sum(verdict.record.seconds[:1]):.3f}",
                             f"{slowest_seconds(result):.3f}"])
