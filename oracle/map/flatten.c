#include "oracle/map/flatten.h"

enum { FIRST_PRECISION = 128, GOOD_BITS = 50, MOST_HALVINGS = 40, LARGEST_PARAMETER = 700 };

/* The points centre + axis a cosh u + (axis turned left) b sinh u. */
typedef struct {
    taut_rounded_point centre, axis;
    double a, b;
} hyperbola;

typedef struct {
    int numerator, denominator;
} quotient;

/* Each to GOOD_BITS of its own size or of 1, whichever is larger. */
static void approximate(double *values, const taut_expression *e, const quotient *quotients,
                        int count)
{
    arb_ptr balls = _arb_vec_init(e->terms.count + 1), value = balls + e->terms.count;
    for (slong precision = FIRST_PRECISION, good = 0; good < count; precision *= 2) {
        taut_expression_enclose(balls, e, precision);
        for (good = 0; good < count; good++) {
            arb_div(value, balls + quotients[good].numerator, balls + quotients[good].denominator,
                    precision);
            if (!arb_is_finite(value) || arb_rel_one_accuracy_bits(value) < GOOD_BITS)
                break;
            values[good] = arf_get_d(arb_midref(value), ARF_RND_NEAR);
        }
    }
    _arb_vec_clear(balls, e->terms.count + 1);
}

static taut_lifted_point import_lifted(taut_expression *e, const taut_map *map, int vertex)
{
    taut_lifted_point lifted = map->vertices.at[vertex].lifted;
    int terms[] = {lifted.x, lifted.y, lifted.w};
    taut_expression_import(e, &map->expression, terms, 3);
    return (taut_lifted_point){lifted.generator, terms[0], terms[1], -1, terms[2]};
}

taut_rounded_point taut_rounded_vertex(const taut_map *map, int vertex)
{
    const taut_point *base =
        taut_generator_point(&map->tree, map->vertices.at[vertex].lifted.generator);
    double offset[2] = {0, 0};
    if (map->vertices.at[vertex].vertex == TAUT_NO_VERTEX) {
        taut_expression e = {0};
        taut_lifted_point lifted = import_lifted(&e, map, vertex);
        approximate(offset, &e, (quotient[]){{lifted.x, lifted.w}, {lifted.y, lifted.w}}, 2);
        taut_expression_clear(&e);
    }
    return (taut_rounded_point){base->x + ldexp(offset[0], map->expression.shift),
                                base->y + ldexp(offset[1], map->expression.shift)};
}

/* With Q from the left root to the right one, a = -delta / 2 and b = sqrt(|Q|^2 - delta^2) / 2. A
 * thin hyperbola loses b and its parameters to cancellation, so they come from balls. */
static hyperbola hyperbola_of(double ends[2], const taut_map *map, const taut_map_edge_data *arc)
{
    taut_expression e = {.shift = map->expression.shift};
    taut_construction s = {NULL, &e, &map->tree};
    int left = map->sectors.at[arc->left].generator, right = map->sectors.at[arc->right].generator;
    const taut_point *a = taut_generator_point(&map->tree, left),
                     *b = taut_generator_point(&map->tree, right);
    int length = taut_term_distance(&e, a, b), delta = taut_tree_term(&e, &map->tree, left, right);
    int width = taut_term_sqrt(&e, taut_term_minor(&e, length, length, delta, delta));
    taut_vector axis = taut_vector_between(&s, a, b), normal = taut_normal_between(&s, a, b);
    quotient quotients[7] = {{axis.x, length},
                             {axis.y, length},
                             {delta, length},
                             {length, width},
                             {length, taut_term_integer(&e, 1)}};
    for (int i = 0; i < 2; i++) {
        taut_lifted_point end = import_lifted(&e, map, i ? arc->to : arc->from);
        int below = taut_term_multiply(&e, taut_term_multiply(&e, length, width), end.w);
        quotients[5 + i] = (quotient){taut_lifted_dot(&s, normal, &end, a), below};
    }
    double values[7];
    approximate(values, &e, quotients, 7);
    taut_expression_clear(&e);
    for (int i = 0; i < 2; i++)
        ends[i] = fmax(-LARGEST_PARAMETER, fmin(asinh(2 * values[5 + i]), LARGEST_PARAMETER));
    double half = ldexp(values[4], map->expression.shift) / 2;
    return (hyperbola){{(a->x + b->x) / 2, (a->y + b->y) / 2},
                       {values[0], values[1]},
                       -values[2] * half,
                       half / values[3]};
}

static taut_rounded_point point_at(const hyperbola *h, double u, double scale)
{
    double along = h->a * cosh(u) * scale, across = h->b * sinh(u) * scale;
    return (taut_rounded_point){h->centre.x + along * h->axis.x - across * h->axis.y,
                                h->centre.y + along * h->axis.y + across * h->axis.x};
}

/* The point at the middle parameter is the furthest from the chord. Seen from the centre, the
 * chord's midpoint lies at cosh(half) times that point, and the tangents meet at 1 / cosh(half)
 * times it. */
static void add_arc_segments(taut_flat_map *flat, const hyperbola *h, double from, double to,
                             double tolerance, int halvings)
{
    double middle = (from + to) / 2, cosh_half = cosh((to - from) / 2);
    double tangent = hypot(h->a * sinh(middle), h->b * cosh(middle));
    double sag = (cosh_half - 1) * fabs(h->a) * (h->b / tangent);
    if (halvings < MOST_HALVINGS && sag > tolerance) {
        add_arc_segments(flat, h, from, middle, tolerance, halvings + 1);
        add_arc_segments(flat, h, middle, to, tolerance, halvings + 1);
    } else {
        TAUT_PUSH(&flat->arc_segments,
                  (taut_arc_segment){point_at(h, middle, 1 / cosh_half), point_at(h, to, 1)});
    }
}

void taut_flat_map_init(taut_flat_map *flat, const taut_map *map, double tolerance)
{
    *flat = (taut_flat_map){.vertices = TAUT_NEW(taut_rounded_point, map->vertices.count),
                            .edges = TAUT_NEW(taut_run, map->edges.count)};
    for (int i = 0; i < map->vertices.count; i++)
        flat->vertices[i] = taut_rounded_vertex(map, i);
    for (int i = 0; i < map->edges.count; i++) {
        const taut_map_edge_data *arc = &map->edges.at[i];
        int first = flat->arc_segments.count;
        if (arc->kind == TAUT_MAP_BISECTOR && !taut_should_stop()) {
            double ends[2];
            hyperbola h = hyperbola_of(ends, map, arc);
            add_arc_segments(flat, &h, ends[0], ends[1], tolerance, 0);
        }
        /* A single segment is within the tolerance of its chord, and its control point may be far
         * off. */
        if (flat->arc_segments.count <= first + 1) {
            flat->arc_segments.count = first;
            TAUT_PUSH(&flat->arc_segments,
                      (taut_arc_segment){.control = flat->vertices[arc->from]});
        }
        TAUT_LAST(&flat->arc_segments).to = flat->vertices[arc->to];
        flat->edges[i] = (taut_run){first, flat->arc_segments.count - first};
    }
}

void taut_flat_map_clear(taut_flat_map *flat)
{
    free(flat->vertices);
    free(flat->edges);
    TAUT_RELEASE(&flat->arc_segments);
}

taut_arc_segment taut_flat_map_segment(const taut_flat_map *flat, const taut_map *map,
                                       int half_edge, int i)
{
    taut_run run = flat->edges[half_edge / 2];
    if (half_edge % 2 == 0)
        return flat->arc_segments.at[run.first + i];
    int back = run.first + run.count - 1 - i;
    return (taut_arc_segment){flat->arc_segments.at[back].control,
                              back > run.first ? flat->arc_segments.at[back - 1].to
                                               : flat->vertices[map->edges.at[half_edge / 2].from]};
}

void taut_rounded_point_leave(taut_xy *xy, const taut_map *map, taut_rounded_point rounded)
{
    taut_point point;
    taut_point_init(&point);
    taut_rational_set_double(&xy->x, isfinite(rounded.x) ? rounded.x : 0);
    taut_rational_set_double(&xy->y, isfinite(rounded.y) ? rounded.y : 0);
    taut_point_set_rationals(&point, &xy->x, &xy->y);
    taut_frame_leave(xy, &map->tree.domain->frame, &point);
    taut_point_clear(&point);
}
