#include "tests/support/aims.h"

#include "oracle/decomposition/plane/subdivision.h"

static const taut_point *any_vertex(const query_sampler *a)
{
    return taut_vertex_point(a->domain, random_below(taut_vertex_count(a->domain)));
}

static void between(taut_point *out, const taut_point *from, const taut_point *to,
                    const fmpq_t parameter)
{
    taut_point own;
    taut_point_init(&own);
    taut_point_set_in_simplex(&own, &(taut_simplex_param){1, {from, to}, false}, parameter);
    taut_point_set(out, &own);
    taut_point_clear(&own);
}

/* Simple fractions hit the events of a grid. The parameter is between 0 and multiple. */
static void somewhere_between(taut_point *out, const taut_point *from, const taut_point *to,
                              int multiple)
{
    int denominator = random_below(3) ? 2 + random_below(11) : 1000003;
    fmpq parameter = {0, 1};
    fmpq_set_si(&parameter, 1 + random_below(multiple * denominator - 1), (ulong)denominator);
    between(out, from, to, &parameter);
}

static void on_any_edge(taut_point *out, const query_sampler *a)
{
    taut_source_edge source_edge =
        taut_source_edge_of(a->domain, random_below(taut_edge_count(a->domain)));
    somewhere_between(out, source_edge.from, source_edge.to, 1);
}

/* A rational stays as it is, if it is short. */
static void round_somehow(fmpq_t out, const taut_real *value)
{
    static const int digits[] = {6, 12, 17, 40};
    if (value->formula || !taut_sqrt_sum_is_rational(out, &value->sum))
        taut_real_round(out, value, digits[random_below(4)], random_below(2));
}

static void round_point(taut_point *out, const query_sampler *a, const taut_real *x,
                        const taut_real *y)
{
    taut_xy xy;
    taut_xy_init(&xy);
    round_somehow(&xy.x, x);
    round_somehow(&xy.y, y);
    taut_frame_enter(out, &a->domain->frame, &xy);
    taut_xy_clear(&xy);
}

static void at_event(taut_point *s, const query_sampler *a)
{
    const taut_boundary_event *event =
        a->boundary->events.at[random_below(a->boundary->events.count)];
    const taut_source_edge *source_edge = taut_event_source_edge(a->boundary, event);
    taut_real at = {0};
    taut_real_point point = {0};
    fmpq parameter = {0, 1};
    if (taut_event_position(&at, &point, &a->context->kernel, source_edge, event->at))
        round_somehow(&parameter, &at);
    between(s, source_edge->from, source_edge->to, &parameter);
    fmpq_clear(&parameter);
    taut_real_clear(&at);
    taut_real_point_clear(&point);
}

static void at_subdivision_vertex(taut_point *s, const query_sampler *a, size_t vertex)
{
    taut_real *x = NULL, *y = NULL;
    if (taut_decomposition_vertex_values(&x, &y, a->interior, vertex))
        round_point(s, a, x, y);
    taut_real_free(x);
    taut_real_free(y);
}

/* Between the ends of a straight curve, a point is on it. */
static void at_curve(taut_point *s, const query_sampler *a)
{
    int curves = (int)taut_decomposition_count(a->interior, TAUT_DECOMPOSITION_CURVES);
    taut_curve curve = taut_decomposition_curve(a->interior, (size_t)random_below(curves));
    taut_point end;
    taut_point_init(&end);
    at_subdivision_vertex(s, a, curve.from);
    at_subdivision_vertex(&end, a, curve.to);
    if (random_below(3))
        somewhere_between(s, s, &end, 1);
    taut_point_clear(&end);
}

void aim_beside_curve(taut_point *s, const query_sampler *a, double distance)
{
    const taut_subdivision *all = a->interior->subdivision;
    const taut_plane_curve *curve = &all->curves.at[random_below(all->curves.count)];
    taut_curve_edge edge = curve->edges.at[random_below(curve->edges.count)];
    taut_run pieces = edge.tile->edges.at[edge.half_edge / 2].pieces;
    const taut_edge_piece *piece = &edge.tile->pieces.at[pieces.first + random_below(pieces.count)];
    double u = piece->range.low +
               (piece->range.high - piece->range.low) * random_below(1001) / 1000,
           angle = random_below(1000);
    fmpq *at = _fmpq_vec_init(2);
    for (int v = 0; v < 2; v++) {
        double value = 0;
        for (int k = TAUT_ORDER_IN_DOUBLES; k >= 0; k--)
            value = value * u + piece->at[v][k];
        taut_rational_set_double(at + v, value + distance * (v ? sin(angle) : cos(angle)));
    }
    taut_point_from_units(s, a->domain, at);
    _fmpq_vec_clear(at, 2);
}

static void anywhere(taut_point *out, const query_sampler *a)
{
    on_any_edge(out, a);
    somewhere_between(out, out, any_vertex(a), 1);
}

void aim_source(taut_point *s, const query_sampler *a, bool on_boundary)
{
    int choice = random_below(on_boundary ? 8 : 24);
    if (choice == 0)
        taut_point_set(s, any_vertex(a));
    else if (choice < 4 && a->boundary->events.count > 0)
        at_event(s, a);
    else if (choice < 8)
        on_any_edge(s, a);
    else if (choice < 13 && a->interior)
        at_curve(s, a);
    else if (choice < 17 && a->interior)
        aim_beside_curve(s, a, ldexp(1, -10 - random_below(40)));
    else
        anywhere(s, a);
}

static void at_map_vertex(taut_point *t, const query_sampler *a, const taut_map *map, int vertex)
{
    if (taut_map_rational_point(t, map, vertex))
        return;
    taut_real_point point = {0};
    taut_map_vertex_point(&point, map, vertex);
    round_point(t, a, &point.x, &point.y);
    taut_real_point_clear(&point);
}

/* Projects a point orthogonally onto the line of an obstacle edge. */
static void project_onto(taut_point *t, const taut_domain *domain, int obstacle_edge)
{
    const taut_point *from = taut_vertex_point(domain, taut_edge_from(domain, obstacle_edge)),
                     *to = taut_vertex_point(domain, taut_edge_to(domain, obstacle_edge));
    taut_point beside;
    taut_point_init(&beside);
    taut_point_difference(&beside.Y, &beside.X, from, to);
    fmpz_neg(&beside.X, &beside.X);
    fmpz_add(&beside.X, &beside.X, &t->X);
    fmpz_add(&beside.Y, &beside.Y, &t->Y);
    fmpz_set(&beside.W, &t->W);
    taut_point_normalise(&beside);
    taut_point_set_crossing(t, t, &beside, from, to);
    taut_point_clear(&beside);
}

void aim_target(taut_point *t, const query_sampler *a, const taut_map *map, bool on_boundary)
{
    const taut_map_edge_data *edge = &map->edges.at[random_below(map->edges.count)];
    const taut_tree_link *link = &map->tree.links.at[random_below(map->tree.links.count)];
    while (on_boundary && edge->obstacle_edge < 0)
        edge = &map->edges.at[random_below(map->edges.count)];
    taut_point other;
    taut_point_init(&other);
    at_map_vertex(t, a, map, edge->to);
    int choice = random_below(on_boundary ? 3 : 8);
    if (choice == 2 || choice == 3)
        at_map_vertex(&other, a, map, edge->from);
    if (choice == 4)
        taut_point_set(&other,
                       taut_generator_point(&map->tree, map->sectors.at[edge->left].generator));
    if (choice >= 2 && choice <= 4)
        somewhere_between(t, t, &other, 1);
    if (choice == 5)
        somewhere_between(t, taut_generator_point(&map->tree, link->from.generator),
                          taut_generator_point(&map->tree, link->to), 2);
    if (choice > 5)
        anywhere(t, a);
    if (choice <= 2 && edge->obstacle_edge >= 0)
        project_onto(t, a->domain, edge->obstacle_edge);
    taut_point_clear(&other);
}
