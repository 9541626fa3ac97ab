"""The Markdown that the benchmark prints."""

import os
import platform
from collections.abc import Sequence
from pathlib import Path

from measure import Run


def paragraph(text: str) -> None:
    print(text, end="\n\n", flush=True)


def skipped(what: str, why: str) -> None:
    paragraph(f"**Skipped** {what}: {why}.")


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    paragraph("\n".join(f"| {' | '.join(cells)} |" for cells in lines))


def seconds(run: Run) -> str:
    return f"stopped after {run.seconds:.0f} s" if run.stopped else f"{run.seconds:.3f} s"


def memory(run: Run) -> str:
    return f"{'≥ ' if run.stopped else ''}{run.peak_mib:.1f} MiB"


def time_ratio(top: Run, bottom: Run) -> str:
    """`top` / `bottom`, which is only a bound if one of them was stopped."""
    if top.stopped and bottom.stopped:
        return "unknown"
    bound = "> " if top.stopped else "< " if bottom.stopped else ""
    ratio = top.seconds / bottom.seconds
    return bound + (f"1/{1 / ratio:.1f}" if ratio < 0.1 else f"{ratio:.2f}")


def memory_ratio(top: Run, bottom: Run) -> str:
    return "unknown" if top.stopped or bottom.stopped else f"{top.peak_mib / bottom.peak_mib:.2f}"


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    gib = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (f"{next(models, 'unknown processor')}, {os.cpu_count()} logical cores, {gib:.0f} GiB, "
            f"{platform.system()} {platform.machine()}")
