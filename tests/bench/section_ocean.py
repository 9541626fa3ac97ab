"""Loading the world's ocean and answering one long query."""

import report
from measure import Command
from setting import Setting, present

NORTH_ATLANTIC = "-40,30"
PHILIPPINE_SEA = "135,20"


def run(setting: Setting) -> None:
    ocean = setting.data / "natural-earth/ocean_50m.geojson"
    if not present("the ocean", ocean):
        return
    ends = ["--from", NORTH_ATLANTIC, "--to", PHILIPPINE_SEA]
    [result] = setting.measure([Command([setting.taut, "path", ocean, *ends])])
    report.table(["command", "time", "peak memory"],
                 [[f"`taut path {ocean.name} {' '.join(ends)}`", report.seconds(result),
                   report.memory(result)]])
