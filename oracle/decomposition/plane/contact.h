/* How two loci lie to each other in an area in which each is one smooth arc. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_CONTACT_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_CONTACT_H

#include "algebra/solution.h"
#include "oracle/decomposition/plane/chart.h"

enum { TAUT_MOST_FIXED_TIES = 6 };

/* A guard with its model on the area. */
typedef struct {
    taut_guard guard;
    taut_model model;
    int count;
    const taut_certificate
        *ties[TAUT_MOST_FIXED_TIES]; /* at fixed points, that hold on it; by anchors */
} taut_arc;

typedef enum {
    TAUT_CONTACT_UNKNOWN,
    TAUT_CONTACT_NONE,
    TAUT_CONTACT_CROSSING, /* at one point at most, and at an angle */
    TAUT_CONTACT_TOUCHING  /* at one point at most */
} taut_contact;

taut_contact taut_arcs_contact(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                               const taut_arc *b, const taut_area *area);

/* The same by series. It costs more, and tells curves apart that run side by side. */
taut_contact taut_arcs_contact_closely(const taut_chart *chart, taut_kernel *kernel,
                                       const taut_arc *a, const taut_arc *b, const taut_area *area);

/* Whether a narrow area is proved to hold a point where two cross. */
bool taut_arcs_cross(taut_area *place, const taut_arc *a, const taut_arc *b, const taut_area *area);

/* Whether two different loci are proved to be one curve near a narrow area. Where each is one arc,
 * they then stay one. */
bool taut_guards_are_one(taut_chart *chart, taut_context *context, taut_guard a, taut_guard b,
                         const taut_area *area);

/* A common point of two that seem to touch in a narrow area, for the caller to free; or NULL. */
taut_solution *taut_arcs_meet(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                              const taut_arc *b, const taut_area *area);

/* Whether Rolle's theorem proves that a point of both is their only one in an area. */
bool taut_arcs_touch(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                     const taut_arc *b, const taut_area *area, const taut_point *point);

#endif
