/* The coordinates that geometry works in: (input - origin) * scale.
 *
 * This similarity changes no sign, and scales all lengths alike. The origin lies in the domain's
 * bounding box, so a domain far from (0, 0) loses nothing in doubles. The scale makes every vertex
 * a pair of integers if those stay small enough to filter; otherwise it is a power of two, and each
 * point keeps a denominator of its own. */
#ifndef TAUT_ORACLE_BASE_FRAME_H
#define TAUT_ORACLE_BASE_FRAME_H

#include "filters/implicit.h"
#include "oracle/base/xy.h"

typedef struct {
    taut_xy origin;
    fmpq scale; /* positive */
} taut_frame;

/* Chooses the frame for some points, at least one, and appends them to points in that frame. */
void taut_frame_init_fitting(taut_frame *frame, taut_points *points, const taut_xys *xys);
/* The same, unless the context limits stops it. The frame and the points must still be cleared. */
taut_status taut_frame_init_fitting_within(taut_frame *frame, taut_points *points,
                                           taut_context *limits, const taut_xys *xys);
void taut_frame_init_copy(taut_frame *frame, const taut_frame *other);
void taut_frame_clear(taut_frame *frame);

void taut_frame_enter(taut_point *point, const taut_frame *frame, const taut_xy *xy);
void taut_frame_leave(taut_xy *xy, const taut_frame *frame, const taut_point *point);
/* These set reals that are 0, which need the expression no longer, but do need what its leaves
 * point to: a point, which may be implicit; base + (x, y) / w for a positive w; and a length. */
void taut_frame_leave_point(taut_real_point *out, const taut_frame *frame, const taut_point *point);
void taut_frame_leave_coordinate(taut_real *out, const taut_frame *frame, const taut_point *point,
                                 taut_axis axis);
void taut_frame_leave_offset(taut_real_point *out, const taut_frame *frame, const taut_point *base,
                             const taut_expression *e, int x, int y, int w);
void taut_frame_leave_quotient(taut_real *length, const taut_frame *frame, const taut_expression *e,
                               int numerator, int denominator);
/* Turns a length in the frame into one in the user's units. */
void taut_frame_leave_length(taut_sqrt_sum *length, const taut_frame *frame);
/* Adds the point to a message, in the user's coordinates. */
void taut_frame_add_point(taut_text *out, const taut_frame *frame, const taut_point *point);

#endif
