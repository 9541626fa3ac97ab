/* Systems that a user states, apart from any domain: paths that must tie, and lines that s or t
 * must be on. They are the equations d_{u_1,v_1}(s, t) = d_{u_2,v_2}(s, t) = ... of Wang,
 * Observation 1, without general position.
 *
 * This file only records them. system_parametric.h writes them in variables, system_search.h solves
 * them, and system_solutions.c hands out the result. */
#ifndef TAUT_ORACLE_API_SYSTEM_H
#define TAUT_ORACLE_API_SYSTEM_H

#include "oracle/base/xy.h"

/* Its points are a run in the system's. */
typedef struct {
    taut_run bends;
    fmpq extra;
} taut_stated_path;

typedef struct {
    taut_system_end end;
    taut_run points; /* one, if the other end is the second */
} taut_stated_line;

struct taut_system {
    taut_xys points;
    struct {
        taut_range range;
        taut_run corners; /* none until it is placed */
    } ends[2];
    TAUT_ARRAY(taut_stated_path) paths;
    TAUT_ARRAY(taut_stated_line) lines;
};

/* Appends the bends to the points. The path's number must be cleared even if this fails. */
taut_status taut_state_path(taut_stated_path *path, taut_xys *points, taut_context *context,
                            const taut_xy *const *bends, size_t count, const char *extra);

#endif
