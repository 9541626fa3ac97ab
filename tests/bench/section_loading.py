"""How loading grows with the input, and how cheaply absurd input is refused."""

import report
from measure import Command
from setting import Setting
from shapes import SHAPES, as_wkt

SMALL, LARGE = 20_000, 200_000
CAP_MB = 256
BAD_INPUT_STATUS = 2
ABSURD_INPUTS = {
    "`1e999999999` in WKT": "POLYGON ((0 0, 1e999999999 0, 0 1, 0 0))",
    "`1e999999999` in GeoJSON":
        '{"type": "Polygon", "coordinates": [[[0, 0], [1e999999999, 0], [0, 1], [0, 0]]]}',
    "a million `(` in WKT": "POLYGON " + "(" * 10**6,
    "a million `[` in GeoJSON": '{"type": "Polygon", "coordinates": ' + "[" * 10**6,
}


def run(setting: Setting) -> None:
    growth(setting)
    refusals(setting)


def growth(setting: Setting) -> None:
    rows = []
    for name, shape in SHAPES.items():
        commands = []
        for n in (SMALL, LARGE):
            file = setting.scratch / f"{shape.__name__}_{n}.wkt"
            file.write_text(as_wkt(shape(n)))
            commands.append(Command([setting.taut, "info", file]))
        small, large = setting.measure(commands)
        rows.append([name,
                     report.seconds(small), report.seconds(large), report.time_ratio(large, small),
                     report.memory(small), report.memory(large), report.memory_ratio(large, small)])
    report.paragraph(f"### `taut info` on WKT of n = {SMALL:,} and 10n = {LARGE:,} vertices")
    report.table(["shape", "time, n", "time, 10n", "ratio", "memory, n", "memory, 10n", "ratio"],
                 rows)


def refusals(setting: Setting) -> None:
    rows = []
    file = setting.scratch / "absurd"
    command = Command([setting.taut, "info", file], BAD_INPUT_STATUS, CAP_MB * 10**6)
    for name, text in ABSURD_INPUTS.items():
        file.write_text(text)
        [result] = setting.measure([command])
        # The message shows that the input was refused for its fault, not for lack of memory.
        message = result.errors.partition("\n")[0].replace(str(file), "FILE").replace("|", r"\|")
        rows.append([name, report.seconds(result), report.memory(result), f"`` {message} ``"])
    report.paragraph(f"### Refusals within {CAP_MB} MB of address space")
    report.table(["input", "time", "peak memory", "message"], rows)
