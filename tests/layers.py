#!/usr/bin/env python3
"""Require that includes and calls go only to folders that docs/architecture.md lists earlier.

A call is any use of a function or object that another folder defines.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PUBLIC_HEADER = "oracle/taut.h"
# These see the library as its users do.
ON_PUBLIC_HEADER = ("oracle/cli/", "fuzz/")
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.S)
DEFINITION = re.compile(r"^(?!static|typedef|extern)\w[^(){};=\n]*?\b(taut_\w+)\s*[(\[=]", re.M)


def folders_in_order() -> list[str]:
    table = (ROOT / "docs/architecture.md").read_text()
    return re.findall(r"^\| `([\w/]+/)` \|", table, re.M)


def faults(order: list[str]) -> Iterator[str]:
    def rank(file: str) -> int:
        """Of the nearest listed folder that holds it."""
        return order.index(max((name for name in order if file.startswith(name)), key=len))

    texts = {str(file.relative_to(ROOT)): file.read_text()
             for top in ("exact", "filters", "algebra", "oracle", "fuzz")
             for file in sorted((ROOT / top).rglob("*.[ch]")) if "node_modules" not in file.parts}
    del texts[PUBLIC_HEADER]
    unlisted = [file for file in texts if not file.startswith(tuple(order))]
    for file in unlisted:
        del texts[file]
        yield f"{file}: docs/architecture.md does not list its folder"
    code = {file: COMMENT_OR_STRING.sub(" ", text) for file, text in texts.items()}
    homes = {name: file for file in code if file.endswith(".c")
             for name in DEFINITION.findall(code[file])}
    for file, text in texts.items():
        for header in re.findall(r'^#include "([^"]+)"', text, re.M):
            if header == PUBLIC_HEADER or header not in texts:
                continue
            if rank(header) > rank(file):
                yield f"{file}: includes {header}, which comes later"
            if file.startswith(ON_PUBLIC_HEADER) and not header.startswith(ON_PUBLIC_HEADER):
                yield f"{file}: includes {header}, and may use taut.h alone"
        for name in sorted(set(re.findall(r"\btaut_\w+", code[file])) & homes.keys()):
            if rank(homes[name]) > rank(file):
                yield f"{file}: uses {name} of {homes[name]}, which comes later"


def main() -> int:
    found = list(faults(folders_in_order()))
    print(*found, sep="\n", end="\n" if found else "", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
