/* For each group of commands, a function that produces every kind of output and compares it; and
 * the comparisons that several groups need. */
#ifndef TAUT_TESTS_OUTPUTS_COMMANDS_H
#define TAUT_TESTS_OUTPUTS_COMMANDS_H

#include "tests/outputs/examples.h"

#include "oracle/decomposition/plane/subdivision.h"

/* Two square holes that touch at (2, 2), and two squares apart. */
#define TOUCHING_HOLES                                                                             \
    "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1), (2 2, 2 3, 3 3, 3 2, 2 2))"
#define ISLANDS "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((2 0, 3 0, 3 1, 2 1, 2 0)))"
/* In general position. */
#define TRIANGLE_HOLE "POLYGON ((0 0, 17 1, 19 13, 1 11, 0 0), (5 4, 8 9, 12 3, 5 4))"
/* A corridor whose two ends meet at (0, 0). */
#define CORRIDOR "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (0 0, 8 1, 8 8, 1 8, 0 0))"

void compare_domains(void);
void compare_paths(void);
void compare_maps(void);
void compare_events(void);
void compare_curves(void);
void compare_pairs(void);
void compare_verdicts(void);

/* paths.c: "length", "path" and "ties"; and an obstruction of the segment ab. */
void compare_path_members(const example *e, const value *v, const char *s, const char *t);
void compare_obstruction(const example *e, const value *v, point a, point b);
/* A GeoJSON feature's "type" and its geometry's. Returns the coordinates. */
const value *compare_feature(const value *feature, const char *geometry);

/* maps.c: "value" and "points". */
void compare_farthest_members(const example *e, const value *v, point s, taut_targets targets);

/* events.c: that the cause holds at s within a tolerance. Returns where its paths tie. */
point compare_cause(const example *e, const value *cause, point s, double tolerance);
/* That of the map of s, as far as the case reads it. */
const char *signature_at(const example *e, point s, const char *which);
taut_case case_named(const char *which);
taut_decomposition *decomposition_in(const example *e, const char *which);

/* curves.c: every other tile is planted as undecided, so that no test needs a domain that fails. */
taut_subdivision *half_settled(const example *e, taut_plane_request request);

/* pairs.c: "case", "value", and "pairs" or "centers". */
void compare_optimum_members(const example *e, const value *v, const char *which, double optimum);

/* verdicts.c: the verdict on a claim of all the events of case bp but one. */
void compare_missing_event(const example *e, const value *events, const value *missing);

#endif
