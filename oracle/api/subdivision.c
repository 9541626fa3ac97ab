/* A decomposition of the domain as taut.h offers it. */
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/decomposition/decomposition.h"

static size_t number_of(int index)
{
    return index < 0 ? TAUT_NONE : (size_t)index;
}

static const taut_plane_curve *curve_at(const taut_decomposition *decomposition, size_t curve)
{
    return curve < taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_CURVES)
               ? &decomposition->subdivision->curves.at[curve]
               : NULL;
}

bool taut_decomposition_vertex_values(taut_real **x, taut_real **y,
                                      const taut_decomposition *decomposition, size_t vertex)
{
    TAUT_CALL(NULL);
    if (vertex >= taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_VERTICES))
        return false;
    taut_subdivision *plane = decomposition->subdivision;
    const taut_point *at =
        taut_subdivision_vertex(plane, &(taut_kernel){.filters = true}, (int)vertex);
    if (!at)
        return false;
    taut_real_point point = {0};
    pthread_mutex_lock(&plane->lock);
    taut_frame_leave_point(&point, &decomposition->domain->frame, at);
    pthread_mutex_unlock(&plane->lock);
    taut_real_hand_over(x, &point.x);
    taut_real_hand_over(y, &point.y);
    return true;
}

taut_curve taut_decomposition_curve(const taut_decomposition *decomposition, size_t curve)
{
    TAUT_CALL(NULL);
    const taut_plane_curve *own = curve_at(decomposition, curve);
    if (!own)
        return (taut_curve){TAUT_NONE, TAUT_NONE, TAUT_NONE, TAUT_NONE, 0};
    return (taut_curve){number_of(own->ends[0]), number_of(own->ends[1]), number_of(own->cells[0]),
                        number_of(own->cells[1]), (size_t)own->causes.count};
}

const char *taut_decomposition_curve_signature(const taut_decomposition *decomposition,
                                               size_t curve)
{
    TAUT_CALL(NULL);
    return curve_at(decomposition, curve)
               ? taut_kept_signature(decomposition, TAUT_DECOMPOSITION_CURVES, (int)curve)
               : NULL;
}

size_t taut_decomposition_boundary(const taut_decomposition *decomposition, size_t cell,
                                   size_t ring, size_t index)
{
    if (!decomposition->subdivision || cell >= (size_t)decomposition->subdivision->cells.count)
        return TAUT_NONE;
    const taut_ints *half_curves = &decomposition->subdivision->cells.at[cell].half_curves;
    for (int i = 0; i < half_curves->count; i++) {
        if (ring == 0 && (half_curves->at[i] < 0 || index-- == 0))
            return half_curves->at[i] < 0 ? TAUT_NONE : (size_t)half_curves->at[i] / 2;
        ring -= half_curves->at[i] < 0;
    }
    return TAUT_NONE;
}

taut_status taut_decomposition_locate(taut_decomposition_part *part, size_t *index,
                                      taut_context *context,
                                      const taut_decomposition *decomposition, const taut_xy *xy)
{
    TAUT_CALL(context);
    const taut_subdivision *all = decomposition->subdivision;
    *index = TAUT_NONE;
    if (decomposition->shard.count > 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "a shard's share locates no point; the merge does");
    taut_point point;
    taut_point_init(&point);
    int found = -1;
    taut_status status =
        taut_enter_for_location(&point, context, decomposition->domain, decomposition->which,
                                all ? all->request.component : -1, xy);
    if (status == TAUT_OK)
        status = taut_subdivision_locate(part, &found, context, all, &point);
    *index = status == TAUT_OK ? number_of(found) : TAUT_NONE;
    taut_point_clear(&point);
    return status;
}
