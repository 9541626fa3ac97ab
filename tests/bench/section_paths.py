"""Batches of shortest paths on game maps, beside Polyanya and the CGAL baseline."""

import csv
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import report
from measure import Command, Failure, Run
from meshes import as_version_2
from setting import Setting, present

MAPS = {
    "aurora": ("polyanya/aurora-merged.mesh", "polyanya/aurora.scen"),
    "Iron Harvest": ("iron-harvest/scene_mp_2p_01.mesh", "iron-harvest/scene_mp_2p_01.mesh.scen"),
}
TOLERANCE = 1e-9


def csv_lengths(output: str, delimiter: str = ",") -> list[float]:
    # A program that was stopped may have written half of its last row.
    whole_lines = output.split("\n")[:-1]
    return [float(row["length"]) for row in csv.DictReader(whole_lines, delimiter=delimiter)]


def polyanya_lengths(output: str) -> list[float]:
    """Polyanya writes -1 where there is no path."""
    return [math.inf if length < 0 else length for length in csv_lengths(output, ";")]


@dataclass(frozen=True)
class Program:
    name: str
    command: Command
    read_lengths: Callable[[str], list[float]] = csv_lengths


def run(setting: Setting) -> None:
    others = find_others(setting)
    for name, (mesh_name, scenario_name) in MAPS.items():
        mesh, scenario = setting.data / mesh_name, setting.data / scenario_name
        if not present(name, mesh, scenario):
            continue
        batch: list[str | Path] = [setting.taut, "path", mesh, "--queries", scenario,
                                   "--format", "csv", "--threads"]
        programs = [Program("taut, 1 thread", Command([*batch, "1"])),
                    Program("taut, 2 threads", Command([*batch, "2"]))]
        mesh_v2 = as_version_2(mesh, setting.scratch)
        programs += [Program(other.name, Command([*other.command.argv, mesh_v2, scenario]),
                             other.read_lengths) for other in others]
        queries = sum(1 for line in scenario.read_text().splitlines()[1:] if line.strip())
        report.paragraph(f"### {name}, {queries:,} queries")
        compare(programs, setting.measure([program.command for program in programs]), queries)


def find_others(setting: Setting) -> list[Program]:
    """The programs at hand to compare with. Each still needs its mesh and scenario."""
    others = []
    if setting.polyanya is None:
        report.skipped("Polyanya", "set POLYANYA to its scenariorunner")
    elif present("Polyanya", setting.polyanya):
        others.append(Program("Polyanya", Command([setting.polyanya]), polyanya_lengths))
    if setting.cgal is None:
        report.skipped("the CGAL baseline", "name its binary with --cgal")
    elif present("the CGAL baseline", setting.cgal):
        others.append(Program("CGAL baseline", Command([setting.cgal])))
    return others


def compare(programs: list[Program], runs: list[Run], queries: int) -> None:
    """Print a row for each program, against the first."""
    reference = programs[0].read_lengths(runs[0].output)
    rows = []
    for program, result in zip(programs, runs):
        lengths = program.read_lengths(result.output)
        time = report.seconds(result)
        if result.stopped:
            time += f" with {len(lengths):,} of {queries:,} queries answered"
        elif len(lengths) != queries:
            raise Failure(f"{program.name} gave {len(lengths):,} answers to {queries:,} queries")
        agree = [math.isclose(a, b, rel_tol=TOLERANCE) for a, b in zip(reference, lengths)]
        rows.append([program.name, time, report.memory(result), report.time_ratio(runs[0], result),
                     f"{agree.count(False):,} of {len(agree):,}"])
    report.table(["program", "time", "peak memory", "taut on 1 thread / this",
                  f"lengths off taut's by over {TOLERANCE:g} relative"], rows)
