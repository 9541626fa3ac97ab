"""Shards: the slowest of four and the merge, against the whole job."""

import report
from measure import Command
from setting import TEST_DATA, Setting

SHARDS = 4
JOBS = [("decompose", "twenty_four_quads", "bp"), ("decompose", "nine_quads", "pp"),
        ("envelope", "twenty_four_quads", "bb"), ("envelope", "four_quads", "pb")]


def row(setting: Setting, command: str, name: str, case: str) -> list[str]:
    job = [str(setting.taut), command, str(TEST_DATA / f"{name}.wkt"), "--case", case,
           "--threads", "1", "--format", "json", "-o"]
    parts = [setting.scratch / f"part-{k + 1}" for k in range(SHARDS)]
    whole, *shards, merge = setting.measure([
        Command([*job, setting.scratch / "whole"]),
        *(Command([*job, part, "--shard", f"{k + 1}/{SHARDS}"]) for k, part in enumerate(parts)),
        Command([setting.taut, "merge", *parts, "--threads", "1", "-o", setting.scratch / "all"])])
    slowest = max(shards, key=lambda run: run.seconds)
    return [f"{command} {case}", name, report.seconds(whole), report.time_ratio(slowest, whole),
            report.time_ratio(merge, whole)]


def run(setting: Setting) -> None:
    report.paragraph(f"As JSON, on one thread, in {SHARDS} shards:")
    report.table(["job", "domain", "whole", "slowest shard", "merge"],
                 [row(setting, *job) for job in JOBS])
