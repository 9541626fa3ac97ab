/* Snapping: a program that rounds means a vertex when it prints a point very near one. "Near" is
 * within the distance "snap", and is decided exactly, on squared distances. */
#ifndef TAUT_ORACLE_CHECK_SNAP_H
#define TAUT_ORACLE_CHECK_SNAP_H

#include "oracle/visibility/query.h"

/* The square of the distance "snap", in the frame. */
void taut_snap_limit(fmpq_t square, const taut_options *options, const taut_domain *domain);

/* Whether the square of the distance between two points, which may be implicit, is at most that. */
bool taut_is_within(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                    const fmpq_t square);

/* Moves a point to the nearest one of the boundary, if that is within the distance "snap". */
bool taut_snap_to_boundary(taut_point *point, taut_context *context, const taut_domain *domain);

/* Moves each point to the nearest vertex or end of the query within the distance "snap", if there
 * is one. The first point prefers the start and the last the end. Returns whether any moved. */
bool taut_snap(taut_points *points, taut_context *context, const taut_query *query);

#endif
