/* An exact box: a rectangle with rational corners and sides parallel to the axes. */
#ifndef TAUT_ORACLE_DOMAIN_BOX_H
#define TAUT_ORACLE_DOMAIN_BOX_H

#include "filters/point.h"

typedef struct {
    taut_point low, high;
} taut_box;

/* The smallest box round some points, at least one. */
void taut_box_init(taut_box *box, taut_kernel *kernel, const taut_point *points, int count);
void taut_box_clear(taut_box *box);
void taut_box_include(taut_box *box, taut_kernel *kernel, const taut_point *point);
bool taut_box_strictly_contains(const taut_box *box, taut_kernel *kernel, const taut_point *point);

/* The corners of a larger box with whole coordinates, by x and then y. Its margin is about
 * 2^margin_bits times the box's size. */
void taut_box_corners(taut_point corners[4], const taut_box *box, int margin_bits);

#endif
