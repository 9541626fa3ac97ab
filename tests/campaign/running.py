"""Runs the programs under test within limits, and records how a check went."""

import json
import math
import resource
import shlex
import signal
import subprocess
import time
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Sequence

EXIT_UNDECIDED = 3
# A run is far past its limit at this multiple of it, plus so many seconds of processor time.
OVERRUN_FACTOR, OVERRUN_SECONDS = 2, 3
# One that uses no processor is given up after this multiple of that, on the clock.
IDLE_FACTOR = 20


class Wrong(Exception):
    """A result is refuted. The shrinker keeps the kind, while the detail may change."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


class Undecided(Exception):
    """A run had exit code 3: stopped at its time limit, or sooner at the limits of a proof."""

    def __init__(self, is_stopped: bool) -> None:
        super().__init__()
        self.is_stopped = is_stopped


def require(holds: object, kind: str, detail: str = "") -> None:
    if not holds:
        raise Wrong(kind, detail)


def require_equal(found: object, expected: object, kind: str) -> None:
    if found != expected:
        raise Wrong(kind, f"{str(found)[:400]}, but expected {str(expected)[:400]}")


def require_same_counts(found: Counter[Any], expected: Counter[Any], kind: str) -> None:
    require(found == expected, kind, f"extra: {str(list(found - expected)[:1])[:600]}; "
                                     f"missing: {str(list(expected - found)[:1])[:600]}")


def parse(text: str | bytes) -> Any:
    """Numbers that are not integers stay strings, so that no digit is lost."""
    return json.loads(text, parse_float=str)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Programs:
    taut: Path
    against: Path | None
    fuzzer: Path
    reference: Path
    solver: Path
    mapper: Path
    time_limit: float


@dataclass
class Record:
    """What the runs of one check on one input have shown, apart from a refutation."""
    commands: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    is_unconfirmed: bool = False
    compared: int = 0


@dataclass
class Runner:
    """Runs in a folder of its own, which holds the files that the commands name."""
    programs: Programs
    folder: Path
    record: Record = field(default_factory=Record)

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text + "\n")
        return name

    def run(self, program: Path, arguments: Sequence[str], codes: Sequence[int] = (0,)) -> bytes:
        """The standard output of a run that ends in time, with one of the exit codes."""
        command = [str(program), *arguments]
        self.record.commands.append(shlex.join(command))
        allowed = math.ceil(OVERRUN_FACTOR * self.programs.time_limit + OVERRUN_SECONDS)
        before, start = children_seconds(), time.monotonic()
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (allowed, allowed + 1))
            try:
                output, errors = process.communicate(timeout=IDLE_FACTOR * allowed)
            except subprocess.TimeoutExpired:
                process.kill()
                raise Wrong("hang", f"no end after {IDLE_FACTOR * allowed} s") from None
        if program != self.programs.against:
            self.record.seconds.append(children_seconds() - before)
        code, words = process.returncode, errors.decode(errors="replace").strip()[-400:]
        require(code != -signal.SIGXCPU, "overrun", f"still running after {allowed} s")
        require(code >= 0, "crash", f"signal {-code}: {words}")
        if code == EXIT_UNDECIDED:
            raise Undecided(time.monotonic() - start >= self.programs.time_limit)
        require(code in codes, "exit-code", f"{code}: {words}")
        return output

    @contextmanager
    def second_opinion(self) -> Iterator[None]:
        """If a run within is undecided, the result is unconfirmed, and the check goes on."""
        try:
            yield
        except Undecided:
            self.record.is_unconfirmed = True
