/* Points of a curve for pictures, from the polynomials of its pieces. A chord over a step h of u is
 * within h^2 |P''| / 8 of the polynomial. */
#include "oracle/decomposition/plane/subdivision.h"

static taut_unit_point point_on(const taut_edge_piece *piece, double u)
{
    taut_unit_point point = {{0, 0}};
    for (int v = 0; v < 2; v++)
        for (int k = TAUT_ORDER_IN_DOUBLES; k >= 0; k--)
            point.at[v] = point.at[v] * u + piece->at[v][k];
    return point;
}

static int count_chords(const taut_edge_piece *piece, double tolerance)
{
    double bend = 0;
    for (int k = 2; k <= TAUT_ORDER_IN_DOUBLES; k++)
        bend += k * (k - 1) * hypot(piece->at[0][k], piece->at[1][k]);
    return 1 + (int)((piece->range.high - piece->range.low) * sqrt(bend / (8 * tolerance)));
}

static taut_unit_point end_of(taut_curve_edge it, int end)
{
    int vertex = it.tile->edges.at[it.half_edge / 2].ends[end ^ (it.half_edge % 2)];
    const arb_struct *box = it.tile->vertices.at[vertex].point.box;
    return (taut_unit_point){{taut_ball_of(box).middle, taut_ball_of(box + 1).middle}};
}

/* Appends all but the first point. */
static void add_edge(taut_unit_points *points, taut_curve_edge it, double tolerance)
{
    taut_run pieces = it.tile->edges.at[it.half_edge / 2].pieces;
    bool is_backwards = it.half_edge % 2;
    for (int i = 0; i < pieces.count; i++) {
        const taut_edge_piece *piece =
            &it.tile->pieces.at[pieces.first + (is_backwards ? pieces.count - 1 - i : i)];
        for (int count = count_chords(piece, tolerance), k = 1; k < count + (i + 1 < pieces.count);
             k++)
            TAUT_PUSH(points, point_on(piece, piece->range.low +
                                                  (piece->range.high - piece->range.low) *
                                                      (is_backwards ? count - k : k) / count));
    }
    TAUT_PUSH(points, end_of(it, 1));
}

void taut_curve_flatten(taut_unit_points *points, const taut_plane_curve *curve, double tolerance)
{
    bool is_segment = taut_curve_kind(curve) <= TAUT_CAUSE_ALIGNMENT;
    points->count = 0;
    TAUT_PUSH(points, end_of(curve->edges.at[0], 0));
    for (int i = 0; !is_segment && i < curve->edges.count; i++)
        add_edge(points, curve->edges.at[i], tolerance);
    if (is_segment)
        TAUT_PUSH(points, end_of(TAUT_LAST(&curve->edges), 1));
    if (curve->is_closed)
        TAUT_LAST(points) = points->at[0];
}

void taut_subdivision_leave(taut_xy *xy, const taut_subdivision *all, taut_unit_point point)
{
    fmpq *at = _fmpq_vec_init(2);
    taut_point own;
    taut_point_init(&own);
    for (int v = 0; v < 2; v++)
        taut_rational_set_double(at + v, point.at[v]);
    taut_point_from_units(&own, all->request.domain, at);
    taut_frame_leave(xy, &all->request.domain->frame, &own);
    taut_point_clear(&own);
    _fmpq_vec_clear(at, 2);
}
