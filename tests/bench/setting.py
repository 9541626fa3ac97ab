"""What every section of the benchmark is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import report
from measure import Command, Run, best_runs

TEST_DATA = Path(__file__).resolve().parents[1] / "data"


@dataclass(frozen=True)
class Setting:
    """The programs, the folders, and how long to measure. `scratch` is removed afterwards."""

    taut: Path
    cgal: Path | None
    polyanya: Path | None
    data: Path
    scratch: Path
    runs: int
    time_limit: float

    def measure(self, commands: Sequence[Command]) -> list[Run]:
        return best_runs(commands, self.runs, self.time_limit)


def present(what: str, *paths: Path) -> bool:
    """Whether all the files exist. If not, report `what` as skipped."""
    for path in paths:
        if not path.is_file():
            report.skipped(what, f"no file {path}")
            return False
    return True
