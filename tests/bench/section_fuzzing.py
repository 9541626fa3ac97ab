"""The fuzzer's own speed: generating, sending and judging, without the program's time."""

import report
from measure import Command, run_once
from setting import Setting, present

DOMAINS = 1500


def run(setting: Setting) -> None:
    fuzzer = setting.taut.with_name("taut-fuzz")
    finder = setting.taut.parent / "tests/planted-finder"
    if not present("the fuzzer", fuzzer, finder):
        return
    flags = ["--vertices", "30", "--domains", str(DOMAINS), "--stats"]
    command = Command([fuzzer, "run", *flags, "--", finder])
    rates = [int(run_once(command, setting.time_limit).errors.split()[-3])
             for _ in range(setting.runs)]
    report.table(["command", "queries a second of its own processor time"],
                 [[f"`taut-fuzz run {' '.join(flags)}`", f"{max(rates):,}"]])
