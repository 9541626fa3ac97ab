/* A fence is a segment along an axis, cut into rails on which the map keeps its form. Between two
 * rails stands a post: one simple zero, of one locus. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_FENCE_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_FENCE_H

#include "oracle/decomposition/plane/chart.h"

typedef struct taut_rail {
    const taut_form *form;
    double low, high; /* it holds these, and the next post lies between high and the next low */
    taut_guard post;  /* at its high end, unless it is the last */
    int number;       /* among all, once those are counted */
} taut_rail;

typedef struct {
    int axis;     /* that it runs along */
    double level; /* its other coordinate */
    TAUT_ARRAY(taut_rail) rails;
} taut_fence;

/* Fills one whose axis and level are set, between two places at which the forms are known and all
 * their guards are clear. It is left empty if doubles cannot tell its posts apart. */
taut_status taut_fence_build(taut_fence *fence, taut_chart *chart, taut_context *context,
                             const double ends[2], const taut_form *const forms[2]);

static inline taut_area taut_fence_area(const taut_fence *fence, taut_ball along)
{
    taut_area area;
    area.at[fence->axis] = along;
    area.at[!fence->axis] = (taut_ball){fence->level, 0};
    return area;
}

/* Whether doubles show that no guard is zero in an area. */
bool taut_form_is_clear(const taut_form *form, const taut_area *area);

#endif
