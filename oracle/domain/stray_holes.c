/* Let O be the outer ring and H the union of some holes. Their intersection is C = O - (O - H). If
 * C is empty, all those holes are stray. A hole is not stray if an edge of C lies on one of its own
 * and has its interior on the same side. That decides nothing for a hole whose edges lie inside
 * other holes or along O; those are split into two halves, and each half is tried again. */
#include "oracle/domain/stray_holes.h"

typedef struct {
    taut_context *context;
    const taut_closed_polylines *rings;
    int first_side;
    int *ring_of_side;
    int *directions; /* for each side: bit 0 if its ring runs with it somewhere, bit 1 if against */
    bool *is_inside; /* for each ring: it is shown to meet O */
    taut_ints *strays;
} finder;

taut_status taut_subtract_rings(taut_closed_polylines *result, taut_context *context,
                                const taut_closed_polylines *outer,
                                const taut_closed_polylines *rings, const int *holes, int count)
{
    taut_closed_polylines all = {0};
    taut_closed_polylines_add(&all, outer, false);
    for (int i = 0; i < count; i++)
        taut_closed_polylines_add(&all, &rings[holes[i]], true);
    taut_flaw none; /* an overlay has no flaws */
    taut_point_init(&none.at);
    taut_status status = taut_arrange(result, &none, context, &all, TAUT_OVERLAY);
    taut_point_clear(&none.at);
    taut_closed_polylines_clear(&all);
    return status;
}

/* rest is O - H, or NULL if that is not known. */
static taut_status find_intersection(taut_closed_polylines *common, const finder *f,
                                     const int *holes, int count, const taut_closed_polylines *rest)
{
    taut_closed_polylines own = {0};
    taut_status status =
        rest ? TAUT_OK : taut_subtract_rings(&own, f->context, f->rings, f->rings, holes, count);
    if (status == TAUT_OK)
        status =
            taut_subtract_rings(common, f->context, f->rings, rest ? rest : &own, &(int){0}, 1);
    taut_closed_polylines_clear(&own);
    return status;
}

static taut_status classify_holes(finder *f, int *holes, int count,
                                  const taut_closed_polylines *rest)
{
    if (count == 0)
        return TAUT_OK;
    taut_closed_polylines common = {0};
    taut_status status = find_intersection(&common, f, holes, count, rest);
    bool is_empty = common.segments.count == 0;
    for (int i = 0; status == TAUT_OK && i < common.segments.count; i++) {
        taut_segment edge = common.segments.at[i];
        if (f->directions[edge.side - f->first_side] == 1 << edge.reversed)
            f->is_inside[f->ring_of_side[edge.side - f->first_side]] = true;
    }
    taut_closed_polylines_clear(&common);
    TAUT_TRY(status);
    for (int i = 0; is_empty && i < count; i++)
        TAUT_PUSH(f->strays, holes[i]);
    if (is_empty || count == 1)
        return TAUT_OK;
    int open = 0;
    for (int i = 0; i < count; i++)
        if (!f->is_inside[holes[i]])
            holes[open++] = holes[i];
    TAUT_TRY(classify_holes(f, holes, open / 2, NULL));
    return classify_holes(f, holes + open / 2, open - open / 2, NULL);
}

taut_status taut_find_stray_holes(taut_ints *strays, taut_context *context,
                                  const taut_closed_polylines *rings, int count,
                                  const taut_closed_polylines *polygon)
{
    int first = INT_MAX, last = 0;
    for (int ring = 0; ring < count; ring++) {
        for (int i = 0; i < rings[ring].segments.count; i++) {
            first = FLINT_MIN(first, rings[ring].segments.at[i].side);
            last = FLINT_MAX(last, rings[ring].segments.at[i].side);
        }
    }
    finder f = {.context = context,
                .rings = rings,
                .first_side = first,
                .ring_of_side = TAUT_NEW(int, last - first + 1),
                .directions = TAUT_NEW(int, last - first + 1),
                .is_inside = TAUT_NEW(bool, count),
                .strays = strays};
    int *holes = TAUT_NEW(int, count);
    for (int ring = 1; ring < count; ring++) {
        holes[ring - 1] = ring;
        for (int i = 0; i < rings[ring].segments.count; i++) {
            taut_segment edge = rings[ring].segments.at[i];
            f.ring_of_side[edge.side - first] = ring;
            f.directions[edge.side - first] |= 1 << edge.reversed;
        }
    }
    taut_status status = classify_holes(&f, holes, count - 1, polygon);
    free(holes);
    free(f.ring_of_side);
    free(f.directions);
    free(f.is_inside);
    return status;
}
