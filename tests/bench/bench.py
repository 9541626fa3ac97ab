#!/usr/bin/env python3
"""Measure taut, and print the results as Markdown.

The environment variable POLYANYA may name the scenariorunner binary of the original C++ Polyanya.
Exit status 1 means that a measured program failed.
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import report
import section_decompositions
import section_extremes
import section_fuzzing
import section_index
import section_loading
import section_maps
import section_ocean
import section_paths
import section_plane
import section_shards
import section_stopping
from measure import GNU_TIME, LONG_RUN_SECONDS, Failure
from setting import Setting

# To add a section, write a module with such a function and list it here.
SECTIONS: dict[str, Callable[[Setting], None]] = {
    "paths": section_paths.run,
    "ocean": section_ocean.run,
    "loading": section_loading.run,
    "maps": section_maps.run,
    "decompositions": section_decompositions.run,
    "sweep": section_decompositions.scale,
    "plane": section_plane.run,
    "index": section_index.run,
    "extremes": section_extremes.run,
    "shards": section_shards.run,
    "stopping": section_stopping.run,
    "fuzzing": section_fuzzing.run,
}
PROJECT_ROOT = Path(__file__).resolve().parents[2]


def absolute(text: str) -> Path:
    """Keeps `./taut` from becoming `taut`, which would be looked up in PATH."""
    return Path(text).absolute()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--taut", type=absolute, required=True, metavar="PATH",
                        help="the taut binary, not libtool's wrapper script")
    parser.add_argument("--cgal", type=absolute, metavar="PATH", help="the built cgal_baseline")
    parser.add_argument("--data", type=absolute, default=PROJECT_ROOT.parent / "shared/data",
                        metavar="DIR", help="the public maps (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=3, metavar="N",
                        help="report the best of this many runs (default: %(default)s)")
    parser.add_argument("--time-limit", type=float, default=600, metavar="SECONDS",
                        help="stop a run after this long (default: %(default)s)")
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of {', '.join(SECTIONS)} (default: all)")
    arguments = parser.parse_intermixed_args()

    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section '{name}'; choose from {', '.join(SECTIONS)}")
    if arguments.runs < 1 or not arguments.time_limit > 0:
        parser.error("--runs and --time-limit must be positive")
    if not arguments.taut.is_file():
        parser.error(f"no file {arguments.taut}; build taut first")
    if not GNU_TIME.is_file():
        parser.error(f"no {GNU_TIME}; install GNU time (Debian: time)")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    polyanya = os.environ.get("POLYANYA")
    report.paragraph(f"Hardware: {report.hardware()}.")
    report.paragraph(f"Whole-process wall times, best of {arguments.runs}, with that run's peak "
                     "RSS. The two sides of a ratio run interleaved. "
                     f"A run of over {LONG_RUN_SECONDS} s is not repeated.")
    status = 0
    with tempfile.TemporaryDirectory(prefix="taut-bench-") as scratch:
        setting = Setting(taut=arguments.taut, cgal=arguments.cgal,
                          polyanya=absolute(polyanya) if polyanya else None, data=arguments.data,
                          scratch=Path(scratch), runs=arguments.runs,
                          time_limit=arguments.time_limit)
        for name in arguments.sections or SECTIONS:
            report.paragraph(f"## {name}")
            try:
                SECTIONS[name](setting)
            except Failure as failure:
                report.paragraph(f"**Failed:** {failure}")
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
