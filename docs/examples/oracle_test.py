#!/usr/bin/env python3
"""A unit test with taut as its oracle, through ctypes. The function under test goes round one box.

If libtaut is not where the loader looks, give its folder in LD_LIBRARY_PATH.
"""

import ctypes
import json
import math
import unittest
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p

YARD = b"POLYGON ((0 0, 10 0, 10 10, 0 10), (4 3, 4 7, 6 7, 6 3))"
OUT = POINTER(c_void_p)
CERTIFIED = 1

taut = ctypes.CDLL("libtaut.so.1")
for name, result, *arguments in [
    ("context_new", c_void_p),
    ("context_free", None, c_void_p),
    ("context_set", c_int, c_void_p, c_char_p, c_char_p),
    ("context_message", c_char_p, c_void_p),
    ("domain_parse", c_int, OUT, c_void_p, c_char_p, c_size_t, c_char_p),
    ("domain_free", None, c_void_p),
    ("claims_parse", c_int, OUT, c_void_p, c_char_p, c_size_t, c_char_p),
    ("claims_free", None, c_void_p),
    ("check", c_int, OUT, c_void_p, c_void_p, c_void_p, c_size_t),
    ("verdict_free", None, c_void_p),
    ("verdict_outcome", c_int, c_void_p),
    ("verdict_explanation", c_void_p, c_void_p),
    ("string_free", None, c_void_p),
]:
    function = getattr(taut, f"taut_{name}")
    function.restype, function.argtypes = result, arguments


def length_round_box(start: float, end: float) -> float:
    """From (0, start) to (10, end), for heights between 3 and 7."""
    return 2 + min(math.hypot(4, side - start) + math.hypot(4, side - end) for side in (3, 7))


class RoundBox(unittest.TestCase):
    def setUp(self) -> None:
        self.context, self.domain = taut.taut_context_new(), c_void_p()
        self.addCleanup(taut.taut_context_free, self.context)
        self.addCleanup(taut.taut_domain_free, self.domain)
        self.require(taut.taut_context_set(self.context, b"rel", b"1e-15"))
        self.require(
            taut.taut_domain_parse(byref(self.domain), self.context, YARD, len(YARD), b"yard"))

    def require(self, status: int) -> None:
        self.assertEqual(status, 0, taut.taut_context_message(self.context))

    def fault(self, start: float, end: float, length: float) -> str | None:
        """Why taut does not certify an answer, or None if it does."""
        row = json.dumps({"s": [0, start], "t": [10, end], "length": length}).encode()
        claims, verdict = c_void_p(), c_void_p()
        self.addCleanup(taut.taut_claims_free, claims)
        self.addCleanup(taut.taut_verdict_free, verdict)
        self.require(taut.taut_claims_parse(byref(claims), self.context, row, len(row), b"answer"))
        self.require(taut.taut_check(byref(verdict), self.context, self.domain, claims, 0))
        if taut.taut_verdict_outcome(verdict) == CERTIFIED:
            return None
        why = taut.taut_verdict_explanation(verdict)
        self.addCleanup(taut.taut_string_free, why)
        return ctypes.string_at(why).decode()

    def test_every_length_is_certified(self) -> None:
        heights = [3 + i / 2 for i in range(9)]
        for start in heights:
            for end in heights:
                self.assertIsNone(self.fault(start, end, length_round_box(start, end)))

    def test_the_straight_line_is_refuted(self) -> None:
        self.assertIn("too short", self.fault(5, 5, 10) or "")


if __name__ == "__main__":
    unittest.main()
