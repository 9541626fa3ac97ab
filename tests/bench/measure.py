"""Wall time and peak memory of whole processes."""

import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A child of Python inherits Python's peak RSS; a child of this small program does not.
GNU_TIME = Path("/usr/bin/time")
TIMEOUT_STATUS = 124
# Noise matters little to a run this long, and repeating it would dominate the benchmark.
LONG_RUN_SECONDS = 20


@dataclass(frozen=True)
class Command:
    """A process to measure, and the exit status that it should give."""

    argv: Sequence[str | Path]
    expected_status: int = 0
    address_space_bytes: int | None = None


@dataclass(frozen=True)
class Run:
    """One process, ended by itself or stopped at the time limit."""

    seconds: float
    peak_mib: float
    stopped: bool
    output: str
    errors: str


class Failure(Exception):
    """A measured program misbehaved, so that its time means nothing."""


def run_once(command: Command, time_limit: float) -> Run:
    """Run `command`. It writes to a file, so that no reader competes with it for a core."""

    def cap_address_space() -> None:
        if (cap := command.address_space_bytes) is not None:
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))

    with (tempfile.NamedTemporaryFile("r") as usage,
          tempfile.TemporaryFile("w+", errors="replace") as output):
        argv = [GNU_TIME, "--quiet", "--format=%M", f"--output={usage.name}",
                "timeout", "--foreground", str(time_limit), *command.argv]
        start = time.perf_counter()
        process = subprocess.run(
            list(map(str, argv)), stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
            text=True, errors="replace", check=False,
            preexec_fn=cap_address_space if command.address_space_bytes else None)
        seconds = time.perf_counter() - start

        stopped = process.returncode == TIMEOUT_STATUS
        if not stopped and process.returncode != command.expected_status:
            raise Failure(f"`{' '.join(map(str, command.argv))}` exited with {process.returncode}, "
                          f"not {command.expected_status}: {process.stderr.strip()[:400]}")
        output.seek(0)
        return Run(seconds, int(usage.read()) / 1024, stopped, output.read(), process.stderr)


def best_runs(commands: Sequence[Command], rounds: int, time_limit: float) -> list[Run]:
    """The fastest run of each command. They take turns, so that all meet the same load."""
    best = [run_once(command, time_limit) for command in commands]
    for _ in range(rounds - 1):
        for i, command in enumerate(commands):
            if not best[i].stopped and best[i].seconds < LONG_RUN_SECONDS:
                best[i] = min(best[i], run_once(command, time_limit), key=lambda run: run.seconds)
    return best
