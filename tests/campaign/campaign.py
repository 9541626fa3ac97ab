"""Runs each of taut's commands on generated domains, and holds the results against the brute
force, a second method, an exact rotation or mirror, and maps at samples. The exit code is 1 if
any is wrong. See docs/development.md."""

import argparse
import os
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from pathlib import Path
from random import Random
from typing import Iterator, Sequence

from checks import CHECKS
from geometry import Domain
from jobs import SYSTEMS, Job, Options, Result, run_job
from running import Programs
from systems import SYSTEM_FAMILIES
from tables import table, write_runs

Plan = dict[str, list[str]]  # the families of each check


def absolute(path: str) -> Path:
    return Path(path).resolve()


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="./dev campaign", description=__doc__,
                                     epilog="checks: " + " ".join([*CHECKS, SYSTEMS]))
    add = parser.add_argument
    add("seconds", nargs="?", type=float, default=60, help="start runs for so long (60)")
    add("--domains", type=int, metavar="N",
        help="instead, give each check N inputs, taking the families in turn")
    add("--seed", type=int, default=1, metavar="N", help="of each family's first input (1)")
    add("--checks", metavar="NAMES", help="with commas; center stands for each center-CASE (all)")
    add("--families", metavar="NAMES",
        help="those of taut-fuzz, and for systems " + ", ".join(SYSTEM_FAMILIES) + " (all)")
    add("--from", dest="files", type=absolute, nargs="+", default=[], metavar="WKT",
        help="these domains instead of the families")
    add("--vertices", type=int, metavar="N", help="about so many (7 to 11, 16 or 32, by check)")
    add("--time-limit", type=float, default=2, metavar="SECONDS", help="of each run of taut (2)")
    add("--shrink", type=float, default=20, metavar="SECONDS", help="for each failure (20)")
    add("--jobs", type=int, default=os.cpu_count(), metavar="N", help="(one for each processor)")
    add("--build", type=absolute, default=Path(__file__).resolve().parents[2] / "build/release",
        metavar="DIR", help="has the programs (build/release)")
    add("--taut", type=absolute, metavar="PROGRAM", help="the one to test (that of the build)")
    add("--against", type=absolute, metavar="PROGRAM",
        help="another taut, which must give the same results")
    add("--out", type=absolute, metavar="DIR",
        help="for the findings and runs.csv (campaign, in the build)")
    return parser


def domain_families(fuzzer: Path) -> list[str]:
    usage = subprocess.run([fuzzer, "generate", "--help"], capture_output=True, text=True,
                           check=True).stdout
    return re.findall(r"^  (\w+) ", usage.split("\nfamilies:\n")[1], re.MULTILINE)


def selected(wanted: str | None, names: Sequence[str]) -> list[str]:
    chosen: list[str] = []
    for word in wanted.split(",") if wanted else names:
        matches = [word] if word in names else [n for n in names if n.startswith(word + "-")]
        if not matches:
            raise ValueError(f"'{word}' is not one of {', '.join(names)}")
        chosen += matches
    return list(dict.fromkeys(chosen))


def plan_for(arguments: argparse.Namespace, options: Options) -> Plan:
    families = list(options.files) or selected(
        arguments.families, [*domain_families(options.programs.fuzzer), *SYSTEM_FAMILIES])
    plan = {check: [f for f in families if (f in SYSTEM_FAMILIES) == (check == SYSTEMS)]
            for check in selected(arguments.checks, [*CHECKS, SYSTEMS])}
    if not any(plan.values()):
        raise ValueError("none of those checks takes any of those families")
    return {check: families for check, families in plan.items() if families}


def counted_jobs(plan: Plan, seed: int, count: int) -> Iterator[Job]:
    """Each check starts at the family where the last one ends, so a short run has them all."""
    for index in range(count):
        for number, (check, families) in enumerate(plan.items()):
            yield Job(check, families[(number * count + index) % len(families)],
                      seed + index // len(families))


def timed_jobs(plan: Plan, seed: int, seconds: float, results: list[Result]) -> Iterator[Job]:
    """Each time, the check that has had the least time so far, on its family that has had the
    least. It reads the results as they grow. A job counts a second until its time is known."""
    deadline, read = time.monotonic() + seconds, 0
    spent: dict[str, dict[str, float]] = {
        check: dict.fromkeys(Random(f"{check} {seed}").sample(families, len(families)), 0)
        for check, families in plan.items()}
    started: dict[str, Counter[str]] = defaultdict(Counter)
    while time.monotonic() < deadline:
        for result in results[read:]:
            spent[result.job.check][result.job.family] += result.spent - 1
        read = len(results)
        check = min(spent, key=lambda name: sum(spent[name].values()))
        family = min(spent[check], key=spent[check].__getitem__)
        yield Job(check, family, seed + started[check][family])
        spent[check][family] += 1
        started[check][family] += 1


def run_jobs(jobs: Iterator[Job], options: Options, workers: int, results: list[Result]) -> None:
    running: set[Future[Result]] = set()
    with ProcessPoolExecutor(workers) as pool:
        while True:
            while len(running) < workers and (job := next(jobs, None)):
                running.add(pool.submit(run_job, job, options))
            if not running:
                return
            done, running = wait(running, return_when=FIRST_COMPLETED)
            for result in (future.result() for future in done):
                results.append(result)
                if result.finding:
                    print("wrong:", result.finding, flush=True)


def options_for(arguments: argparse.Namespace) -> Options:
    build = arguments.build
    programs = Programs(arguments.taut or build / "taut", arguments.against, build / "taut-fuzz",
                        build / "tests/reference-adapter", build / "tests/solve-system",
                        build / "tests/map-signatures", arguments.time_limit)
    for program in vars(programs).values():
        if isinstance(program, Path) and not os.access(program, os.X_OK):
            raise ValueError(f"{program} is no program")
    return Options(programs, arguments.vertices, arguments.shrink,
                   arguments.out or build / "campaign",
                   {file.stem: Domain.of_wkt(file.read_text()) for file in arguments.files})


def main() -> int:
    parser = argument_parser()
    arguments = parser.parse_args()
    try:
        options = options_for(arguments)
        plan = plan_for(arguments, options)
        options.out.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    results: list[Result] = []
    jobs = (timed_jobs(plan, arguments.seed, arguments.seconds, results)
            if arguments.domains is None else counted_jobs(plan, arguments.seed, arguments.domains))
    is_stopped = False
    try:
        run_jobs(jobs, options, arguments.jobs, results)
    except KeyboardInterrupt:
        is_stopped = True
    results.sort(key=lambda result: (result.job.check, result.job.family, result.job.seed))
    write_runs(options.out / "runs.csv", results)
    families = list(dict.fromkeys(family for names in plan.values() for family in names))
    has_comparisons = arguments.against is not None
    print(table("family", families, lambda job: job.family, results, has_comparisons), "",
          table("check", list(plan), lambda job: job.check, results, has_comparisons), sep="\n")
    if any(result.finding for result in results):
        return 1
    return 3 if is_stopped or not results else 0


if __name__ == "__main__":
    sys.exit(main())
