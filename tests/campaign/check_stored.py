"""Checks of indexes and shards, which must change no byte of the output."""

from geometry import Segment
from running import require
from trial import Trial, query_rows

QUERIES = 24


def check_index(case: str, trial: Trial) -> None:
    build = "--case", case, "-o", "domain.index"
    trial.output("index", *build)
    trial.compare_outputs(trial.command("index", [*build[:-1], "other.index"]), file="other.index")
    on_boundary = trial.domain.is_on_boundary
    queries: list[Segment] = [
        *zip(trial.points(case[0], QUERIES), trial.points(case[1], QUERIES)),
        *(query for query in trial.queries if sum(map(on_boundary, query)) >= case.count("b"))]
    batch = ("--queries", trial.write_rows("queries", query_rows("path", queries)), "--all",
             "--format", "json")
    indexed = trial.output("path", *batch, "--index", "domain.index").splitlines()
    for line, rows in enumerate(zip(indexed, trial.output("path", *batch).splitlines(),
                                    strict=True), 1):
        require(rows[0] == rows[1], "index-differs", f"in line {line} of queries.jsonl")


def check_shards(jobs: str, trial: Trial) -> None:
    """One of the jobs, which are separated by commas; "path" stands for a batch."""
    name, *arguments = trial.random.choice(jobs.split(",")).split()
    if name == "path":
        arguments = ["--queries", trial.write_rows("queries", query_rows("path", trial.queries))]
    arguments += ["--format", trial.random.choice(["json", "json", "text"])]
    whole = trial.output(name, *arguments)
    count = trial.random.randint(2, 3)
    parts = [f"part-{number}" for number in range(1, count + 1)]
    for number, part in enumerate(parts, 1):
        share = [*arguments, "--shard", f"{number}/{count}", "-o"]
        trial.output(name, *share, part)
        trial.compare_outputs(trial.command(name, [*share, "other-part"]), file="other-part")
    merge = ["merge", *trial.some(parts, count), *trial.flags()]
    require(trial.runner.run(trial.runner.programs.taut, merge) == whole, "merge-differs")
    trial.compare_outputs(merge)
