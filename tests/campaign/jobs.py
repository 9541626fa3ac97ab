"""One job: draw an input, run a check on it, and shrink and save what fails."""

import shutil
import subprocess
import tempfile
import time
import traceback
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Callable
from xml.etree.ElementTree import ParseError

from check_systems import check_system
from checks import CHECKS
from geometry import Domain, Point, point_of
from running import Programs, Record, Runner, Undecided, Wrong, parse
from shrinking import shrunk, simpler_cases, simpler_choices
from systems import SYSTEM_FAMILIES, Choices
from trial import Case, Trial

SYSTEMS = "systems"
FEWEST_VERTICES, QUERIES = 7, 12


@dataclass(frozen=True)
class Options:
    programs: Programs
    vertices: int | None
    shrink_seconds: float
    out: Path
    files: dict[str, Domain]  # the user's domains, which stand as families


@dataclass(frozen=True)
class Job:
    check: str
    family: str
    seed: int

    def __str__(self) -> str:
        return f"{self.check}-{self.family}-{self.seed}"


@dataclass
class Verdict:
    outcome: str  # right, wrong or undecided
    record: Record
    kind: str = ""
    detail: str = ""


@dataclass
class Result:
    job: Job
    verdict: Verdict
    vertices: int
    spent: float  # on the clock, with judging and shrinking
    finding: str  # what is reported of a wrong result


Action = Callable[[Runner], None]


def shortest_decimals(p: Point) -> Point:
    return Fraction(repr(float(p[0]))), Fraction(repr(float(p[1])))


def draw_case(job: Job, options: Options) -> Case:
    random = Random(f"{job.family} {job.seed}")
    is_blocked, is_decimal = random.random() < 1 / 3, random.random() < 1 / 2
    if job.family in options.files:
        domain = options.files[job.family]
        case = Case(domain, (), "open", job.seed)
    else:
        vertices = options.vertices or random.randint(FEWEST_VERTICES,
                                                      CHECKS[job.check].most_vertices)
        request = parse(subprocess.run(
            [options.programs.fuzzer, "generate", "--format", "json", "--family", job.family,
             "--seed", str(job.seed), "--vertices", str(vertices), "--per-domain", str(QUERIES)],
            capture_output=True, check=True).stdout)
        domain = Domain.of_geojson(request["domain"])
        queries = tuple((point_of(query["s"]), point_of(query["t"]))
                        for query in request["queries"])
        case = Case(domain, queries, "open", random.getrandbits(32))
    # taut-fuzz writes doubles in full, but a plan's file has the digits that were printed.
    if job.family == "plans" and is_decimal:
        printed = Case(domain.mapped(shortest_decimals), case.queries, "open", case.seed)
        case = printed if is_valid(printed, options) else case
    # A blocked pinch between two polygons belongs to both components, which no judge here models.
    if is_blocked and case.domain.pinches and len(domain.polygons) == 1:
        return Case(case.domain, case.queries, "blocked", case.seed)
    return case


def is_valid(case: Case, options: Options) -> bool:
    return subprocess.run([options.programs.taut, "info", "-"], input=case.domain.wkt().encode(),
                          capture_output=True, check=False).returncode == 0


def judge(action: Action, options: Options, keep: Path | None = None) -> Verdict:
    """If it is to keep a failure, the files of its commands go into that folder."""
    with tempfile.TemporaryDirectory(prefix="taut-campaign-") as scratch:
        runner = Runner(options.programs, Path(scratch))
        try:
            action(runner)
            verdict = Verdict("right", runner.record)
        except Undecided as undecided:
            verdict = Verdict("undecided", runner.record, "stopped" if undecided.is_stopped else "")
        except Wrong as wrong:
            verdict = Verdict("wrong", runner.record, wrong.kind, str(wrong))
        except (LookupError, TypeError, ValueError, ParseError):
            verdict = Verdict("wrong", runner.record, "malformed",
                              "malformed: " + traceback.format_exc(-1))
        if keep and verdict.outcome == "wrong":
            shutil.rmtree(keep, ignore_errors=True)
            shutil.copytree(scratch, keep)
            lines = [verdict.detail, "", *verdict.record.commands]
            (keep / "finding.txt").write_text("\n".join(lines) + "\n")
        return verdict


def fails_alike(action: Action, options: Options, job: Job, first: Verdict) -> bool:
    """If so, it replaces the saved finding."""
    with tempfile.TemporaryDirectory(prefix="taut-campaign-") as scratch:
        kept = Path(scratch) / "finding"
        if judge(action, options, kept).kind != first.kind:
            return False
        shutil.rmtree(options.out / str(job))
        shutil.copytree(kept, options.out / str(job))
        return True


def run_domain(job: Job, options: Options) -> tuple[Verdict, int]:
    def action(case: Case) -> Action:
        return lambda runner: CHECKS[job.check].run(Trial(case, runner))

    case = draw_case(job, options)
    verdict = judge(action(case), options, options.out / str(job))
    if verdict.outcome == "wrong":
        shrunk(case, simpler_cases,
               lambda other: is_valid(other, options)
               and fails_alike(action(other), options, job, verdict), options.shrink_seconds)
        (options.out / str(job) / "original.wkt").write_text(case.domain.wkt() + "\n")
    return verdict, len(case.domain.vertices)


def run_system(job: Job, options: Options) -> tuple[Verdict, int]:
    draw = SYSTEM_FAMILIES[job.family]

    def action(given: list[int]) -> Action:
        return lambda runner: check_system(draw(Choices(job.seed, given)), runner)

    choices = Choices(job.seed)
    draw(choices)
    verdict = judge(action(choices.made), options, options.out / str(job))
    if verdict.outcome == "wrong":
        shrunk(choices.made, simpler_choices,
               lambda other: fails_alike(action(other), options, job, verdict),
               options.shrink_seconds)
    return verdict, 0


def run_job(job: Job, options: Options) -> Result:
    start = time.monotonic()
    verdict, vertices = (run_system if job.check == SYSTEMS else run_domain)(job, options)
    finding = ""
    if verdict.outcome == "wrong":
        folder = options.out / str(job)
        detail = (folder / "finding.txt").read_text().split("\n\n")[0]
        shown = (folder / ("system.txt" if job.check == SYSTEMS else "domain.wkt")).read_text()
        finding = "\n    ".join([str(folder), *detail.splitlines(), *shown[:600].splitlines()])
    return Result(job, verdict, vertices, time.monotonic() - start, finding)
