/* The curves of a tile. Equal lines, and equal hyperbolas, are one
 * curve. A curve that misses the tile is in no face's list. */
#include "oracle/decomposition/plane/tile.h"

static taut_event_curve *keep(taut_tile *w, taut_event_curve *curve)
{
    TAUT_PUSH(&w->curves, curve);
    return curve;
}

static bool line_misses_tile(taut_tile *w, const taut_point *a, const taut_point *b)
{
    int sum = 0;
    for (int i = 0; i < 4; i++)
        sum += taut_orient(w->kernel, a, b, &w->corners[i]);
    return abs(sum) == 4;
}

taut_event_curve *taut_tile_line(taut_tile *w, const taut_curve_name *name)
{
    for (int i = 0; i < w->curves.count; i++) {
        taut_event_curve *known = w->curves.at[i];
        if (known->shape == TAUT_LINE && known->name.axis == name->axis &&
            fmpq_equal(&known->name.slope, &name->slope) &&
            fmpq_equal(&known->name.intercept, &name->intercept))
            return known;
    }
    return keep(w, taut_line_new(w->domain, name->axis, &name->slope, &name->intercept));
}

taut_event_curve *taut_tile_line_through(taut_tile *w, const taut_point *a, const taut_point *b)
{
    if (line_misses_tile(w, a, b))
        return NULL;
    taut_curve_name name;
    taut_name_line(&name, w->domain, a, b);
    taut_event_curve *line = taut_tile_line(w, &name);
    taut_curve_name_clear(&name);
    return line;
}

static taut_event_curve *bisector_of(taut_tile *w, const taut_point *p, const taut_point *q)
{
    fmpq *a = _fmpq_vec_init(6), *b = a + 2, *at = a + 4;
    taut_point ends[2];
    taut_point_get_rationals(a, a + 1, p);
    taut_point_get_rationals(b, b + 1, q);
    for (int i = 0; i < 2; i++) {
        for (int v = 0; v < 2; v++) {
            fmpq_sub(at + v, (v == i ? a : b) + !v, (v == i ? b : a) + !v);
            fmpq_add(at + v, at + v, a + v);
            fmpq_add(at + v, at + v, b + v);
            fmpq_div_2exp(at + v, at + v, 1);
        }
        taut_point_init(&ends[i]);
        taut_point_set_rationals(&ends[i], at, at + 1);
    }
    taut_event_curve *line = taut_tile_line_through(w, &ends[0], &ends[1]);
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
    _fmpq_vec_clear(a, 6);
    return line;
}

/* A ball round the tile, or round one of its parts x parts equal parts. */
static void set_to_part(taut_source_model *s, taut_tile *w, int part, int parts)
{
    taut_tile_source(s, w, w->first_level, TAUT_NO_RADIUS);
    for (int v = 0; v < 2; v++) {
        taut_model low = taut_coordinate_model(s, &w->corners[0], v),
                   size = taut_model_subtract(&s->in, taut_coordinate_model(s, &w->corners[3], v),
                                              low);
        taut_ball share = {((v ? part / parts : part % parts) + 0.5) / parts, 0.5 / parts};
        s->at[v] = taut_model_add(
            &s->in, low, taut_model_multiply(&s->in, size, taut_model_of_ball(&s->in, share)));
    }
}

static bool general_curve_misses_tile(taut_tile *w, taut_event_curve *curve, int parts)
{
    bool misses = true;
    for (int part = 0, used = w->pool.used; misses && part < parts * parts; part++) {
        taut_source_model s;
        set_to_part(&s, w, part, parts);
        misses = taut_model_sign(taut_curve_value(&s, curve, 0)) || !taut_curve_may_hold(&s, curve);
        w->pool.used = used;
    }
    return misses;
}

/* Whether p_1 - p_0 = c is excluded in the tile, or the paths of a lifted curve cannot tie then.
 */
static bool difference_misses_tile(taut_tile *w, const int anchors[2], taut_formula *formula,
                                   int difference, taut_event_curve *lifted)
{
    int used = w->pool.used;
    taut_source_model s;
    set_to_part(&s, w, 0, 1);
    taut_model c = taut_formula_model(&s.in, formula, difference);
    bool misses = taut_model_sign(
        taut_model_subtract(&s.in, taut_source_model_distance(&s, anchors[1]),
                            taut_model_add(&s.in, taut_source_model_distance(&s, anchors[0]), c)));
    s.distances[s.anchors[0] == anchors[0]] = c;
    s.distances[s.anchors[0] != anchors[0]] = taut_model_of_double(&s.in, 0);
    misses = misses || (lifted && !taut_curve_may_hold(&s, lifted));
    w->pool.used = used;
    return misses;
}

static taut_event_curve *find_hyperbola(taut_tile *w, const int anchors[2], taut_expression *e,
                                        int difference)
{
    for (int i = 0; i < w->curves.count; i++) {
        taut_event_curve *known = w->curves.at[i];
        if (known->shape != TAUT_HYPERBOLA || known->anchors[0] != anchors[0] ||
            known->anchors[1] != anchors[1] ||
            (w->kernel->filters &&
             taut_ball_sign(taut_ball_subtract(known->formula.e.terms.at[known->difference].ball,
                                               e->terms.at[difference].ball))))
            continue;
        int other = known->difference;
        taut_expression_import(e, &known->formula.e, &other, 1);
        if (taut_term_sign(w->kernel, e, taut_term_subtract(e, difference, other)) == 0)
            return known;
    }
    return NULL;
}

/* NULL if there is none in the tile. At the anchors' own distance a hyperbola shrinks to a ray of
 * their line. The source lines up with them there, and that has its own condition. */
static taut_event_curve *curve_of_difference(taut_tile *w, const taut_certificate *c, int zero,
                                             taut_event_curve *lifted)
{
    int anchors[4];
    taut_condition_anchors(anchors, &c->condition);
    const taut_point *a = taut_vertex_point(w->domain, anchors[0]),
                     *b = taut_vertex_point(w->domain, anchors[1]);
    taut_formula formula = {.e.shift = w->shift};
    taut_expression *e = &formula.e;
    int difference = taut_difference_term(e, w->kernel, c, zero);
    taut_event_curve *curve = NULL;
    if (!difference_misses_tile(w, anchors, &formula, difference, lifted)) {
        int sign = taut_term_sign(w->kernel, e, difference), span = taut_term_distance(e, a, b);
        if (sign == 0)
            curve = bisector_of(w, a, b);
        else if (taut_term_sign(
                     w->kernel, e,
                     (sign > 0 ? taut_term_subtract : taut_term_add)(e, span, difference)) > 0 &&
                 !(curve = find_hyperbola(w, anchors, e, difference)) && !taut_tile_is_over(w))
            curve = keep(w, taut_hyperbola_new(w->kernel, w->domain, c, zero));
    }
    if (curve && curve->shape == TAUT_HYPERBOLA && !curve->has_sum && !lifted) {
        taut_sqrt_sum_add(&curve->sum, c->condition.anchors[0] == anchors[0] ? 1 : -1,
                          c->constants);
        curve->has_sum = true;
    }
    taut_formula_clear(&formula);
    return curve;
}

static void add_condition(taut_tile *w, taut_event_curve *curve, const taut_certificate *c,
                          taut_event_curve *lifted)
{
    if (!curve)
        return;
    TAUT_PUSH(&w->conditions, (taut_curve_condition){curve, c});
    if (taut_condition_paths(&c->condition) > 0)
        TAUT_PUSH(&curve->ties, (taut_tie){c, lifted});
}

/* Two roots on the target's line, and on one side of the target, tie all along it or nowhere. So
 * the curve is part of that on which they tie at the nearer. */
static bool add_tie_at_root(taut_tile *w, const taut_event_curve *lifted)
{
    const taut_certificate *c = lifted->name.certificate;
    for (int i = 0; i < 3; i++) {
        int k = (i + 1) % 3, sense = lifted->senses[i];
        if (sense == 0 || lifted->senses[k] != sense)
            continue;
        bool is_later = taut_compare(w->kernel, taut_certificate_path_root(c, w->domain, k),
                                     taut_certificate_path_root(c, w->domain, i)) ==
                        sense * taut_compare(w->kernel, lifted->ends, lifted->ends + 1);
        taut_run run = taut_tile_add_certificate(
            w,
            taut_certificate_at_root(w->kernel, w->domain, c, is_later ? k : i, is_later ? i : k));
        for (int j = 0; j < run.count; j++)
            w->conditions.at[run.first + j].certificate = c;
        return true;
    }
    return false;
}

/* If two paths are mirror images, a branch of their curve may be the mirror's axis. Along that the
 * source can turn back, where a line has no singular point. So the axis is a curve too, with no
 * cause. A curve too many is passed over. */
static void add_mirror_axes(taut_tile *w, taut_event_curve *curve)
{
    const int *anchors = curve->name.certificate->condition.anchors;
    for (int k = 0, paths = curve->variables; k < paths * paths; k++) {
        int i = k / paths, j = k % paths;
        taut_event_curve *axis =
            i < j && anchors[i] != anchors[j] && taut_paths_are_mirrored(curve, i, j, i, j)
                ? bisector_of(w, taut_vertex_point(w->domain, anchors[i]),
                              taut_vertex_point(w->domain, anchors[j]))
                : NULL;
        if (axis)
            TAUT_PUSH(&w->conditions, (taut_curve_condition){axis, NULL});
        if (axis && taut_mirror_swaps_all_paths(curve, i, j))
            curve->mirror = axis;
    }
}

static void add_curves(taut_tile *w, taut_certificate *c)
{
    const int *line = c->condition.lines[0];
    int anchors = taut_condition_anchors((int[4]){0}, &c->condition);
    if (anchors == 0 && line[0] != line[1])
        add_condition(w,
                      taut_tile_line_through(w, taut_vertex_point(w->domain, line[0]),
                                             taut_vertex_point(w->domain, line[1])),
                      c, NULL);
    if (anchors < 2 || c->gives_no_event || taut_tile_is_over(w))
        return;
    if (taut_condition_paths(&c->condition) == 2) {
        add_condition(w, curve_of_difference(w, c, 0, NULL), c, NULL);
        return;
    }
    taut_event_curve *lifted = keep(w, taut_general_curve_new(w->kernel, w->domain, c));
    if (add_tie_at_root(w, lifted) || general_curve_misses_tile(w, lifted, 1) ||
        general_curve_misses_tile(w, lifted, 4))
        return;
    if (anchors > 2) {
        add_condition(w, lifted, c, lifted);
        add_mirror_axes(w, lifted);
    } else if (!taut_certificate_list_zeros(c, w->kernel, w->domain)) {
        taut_tile_fail(w, "a zero of a certificate has no proof");
    }
    for (int i = 0; i < c->zeros.count && !taut_tile_is_over(w); i++)
        add_condition(w, curve_of_difference(w, c, i, lifted), c, lifted);
}

taut_run taut_tile_add_certificate(taut_tile *w, taut_certificate *c)
{
    int first = w->conditions.count;
    TAUT_PUSH(&w->certificates, c);
    add_curves(w, c);
    return (taut_run){first, w->conditions.count - first};
}
