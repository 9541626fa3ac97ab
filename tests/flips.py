#!/usr/bin/env python3
"""Flip the sign of each exact fallback in a copy of the source, and require a test to fail.

usage: flips.py FOLDER
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SECONDS = 120

# A file, the expression that is negated there, and a part of the names of the tests that see it.
FLIPS = [
    ("filters/predicates.c", "(left > right) - (left < right)", "fallbacks_of_turns"),
    ("filters/predicates.c", "taut_sign_of(fmpz_cmp(ux, uy))", "fallbacks_of_turns"),
    ("filters/predicates.c", "taut_sign_of(fmpz_cmp(p, q))", "fallbacks_of_turns"),
    ("filters/predicates.c", "taut_sign_of(fmpz_cmp(left, right))", "fallbacks_of_turns"),
    ("filters/length.c", "arb_is_positive(ball) - arb_is_negative(ball)", "fallbacks_of_sums"),
    ("exact/sqrt_sum.c", "fmpq_sgn(&collected->at[0].coefficient)", "fallbacks_of_sums"),
    ("exact/sqrt_sum.c", "taut_sign_in_ball(ball)", "fallbacks_of_sums"),
    ("filters/evaluation.c", "taut_sign_in_ball(last)", "fallbacks_of_terms"),
    ("filters/evaluation.c", "taut_tower_sign(&tower, last)", "fallbacks_of_terms"),
    ("exact/tower.c", "first * larger", "fallbacks_of_terms"),
    ("filters/implicit.c", "taut_term_minor(&e, ux, vy, uy, vx)", "fallbacks_of_points"),
    ("filters/implicit.c", "taut_term_offset(&e, b, a, axis)", "fallbacks_of_points"),
    ("algebra/function.c", "taut_term_sign_slowly(kernel, &fixed, term)", "fallbacks_of_zeros"),
    ("algebra/zero.c", "fmpq_cmp(a->high, b->low) < 0 ? -1 : fmpq_cmp(a->low, b->high) > 0 ? 1 : 0",
     "fallbacks_of_zeros"),
    ("algebra/sign.c", "taut_sign_in_ball(balls + term)", "fallbacks_of_zeros"),
    ("algebra/sign.c", "sign_by_norms_or_separation(&ring, equations)", "fallbacks_of_zeros"),
    ("algebra/sign.c", "taut_term_sign_slowly(kernel, &simple, term)", "fallbacks_of_zeros"),
    ("algebra/sign.c", "decide_at_solutions(kernel, e, e->terms.count - 1)", "fallbacks_of_zeros"),
    ("oracle/paths/labels.c", "taut_sqrt_sum_sign(kernel, &labels->difference)",
     "fallbacks_of_paths"),
    ("oracle/paths/labels.c", "taut_labels_term(&e, labels, first, second)", "fallbacks_of_paths"),
    ("oracle/map/location.c", "taut_sqrt_sum_sign(l->kernel, &l->difference)",
     "fallbacks_of_paths"),
    ("oracle/map/competing_roots.c", "taut_lifted_turn(&t->construction, a, b, lifted)",
     "maps_of_degenerate"),
    ("oracle/decomposition/plane/points.c", "taut_term_sign(w->kernel, &fixed, term)",
     "subdivisions_"),
    ("oracle/index/lengths.c", "taut_sqrt_sum_sign(l->kernel, &difference)", "search_on_symm"),
    ("oracle/index/source.c", "taut_compare(kernel, s, &event)", "search_on_symm"),
    ("oracle/index/face.c", "sign_along(c, (taut_vector){back, zero}, point)", "search_on_symm"),
    ("oracle/index/face.c", "sign_along(c, (taut_vector){zero, back}, point)", "search_on_symm"),
    ("oracle/index/face.c",
     "sign_along(c, taut_normal_between(&c->construction, point, start), start)",
     "search_on_symm"),
]


def flipped(expression: str) -> str:
    """A term is negated as a term. A sign that is unknown stays so."""
    if re.match(r"taut_(term_(minor|offset|subtract)|labels_term)\(", expression):
        return f"taut_term_negate(&e, {expression})"
    return f"({{ int own = ({expression}); own == 1 || own == -1 ? -own : own; }})"


def run(folder: Path, *command: str) -> None:
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def passes(folder: Path, tests: str) -> bool:
    run(folder, "make", f"-j{os.cpu_count()}", "test-programs")
    try:
        return subprocess.run(["tests/run-tests", tests], cwd=folder, capture_output=True,
                              timeout=SECONDS).returncode == 0
    except subprocess.TimeoutExpired:
        return False


def main() -> int:
    folder = Path(sys.argv[1])
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns("build", ".git", "node_modules"))
    run(folder, "autoreconf", "-fi")
    run(folder, "./configure", "--disable-shared", "CFLAGS=-O1")
    for tests in sorted({tests for _, _, tests in FLIPS}):
        if not passes(folder, tests):
            sys.exit(f"the tests {tests} fail without any flip")
    unseen = 0
    for name, expression, tests in FLIPS:
        file = folder / name
        source = file.read_text()
        pattern = r"\s+".join(map(re.escape, expression.split()))
        changed, count = re.subn(pattern, flipped(expression), source)
        if count != 1:
            sys.exit(f"{name} has {count} times {expression}")
        file.write_text(changed)
        is_unseen = passes(folder, tests)
        file.write_text(source)
        unseen += is_unseen
        print("UNSEEN" if is_unseen else "seen  ", name, expression, flush=True)
    print(f"{len(FLIPS) - unseen} of {len(FLIPS)} flips are seen")
    return int(unseen > 0)


if __name__ == "__main__":
    sys.exit(main())
