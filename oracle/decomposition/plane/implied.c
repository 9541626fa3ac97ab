/* Concurrency that follows from the paths. Three curves pass through one vertex, in any position,
 * where a tie A = B and a tie B = C give A = C. This proves it without the zero test.
 *
 * The unknowns are the lengths of links: from the source to an anchor, and from a root to a target.
 * Each curve through the vertex gives linear equations in those, whose constants are sums of square
 * roots:
 *
 *   - a tie of two paths at a target;
 *   - the distances from two vertices differ or add up to a constant, if the source or the target
 * is on their line.
 *
 * Two ties have the same target if two equations of one follow at the target of the other, and have
 * independent gradients on a box round both. An equation follows if Gaussian elimination reduces it
 * to a constant, and that is exactly zero. The cost is cubic in the number of paths at the vertex.
 * Not in the paper. */
#include "oracle/decomposition/plane/tile.h"

enum { MOST_LINKS = 48, MOST_ROWS = 48, MOST_SITES = 24, MOST_FACTOR = 1 << 12, SOURCE = 0 };

/* The source, or a target. */
typedef struct {
    const taut_point *point; /* if it is rational */
    const taut_point *line;  /* two points of a line that it is on, or NULL */
    taut_model at[2];
} site;

/* The links, times their factors, and the constants, times theirs, add up to zero. */
typedef struct {
    int links[MOST_LINKS], constants[MOST_ROWS + 1];
    int pivot;
} row;

typedef struct {
    taut_tile *w;
    taut_plane_point *p;
    taut_source_model s;
    site sites[MOST_SITES];
    struct {
        int site, vertex;
    } links[MOST_LINKS];
    row rows[MOST_ROWS];
    taut_sqrt_sum constants[MOST_ROWS + 1]; /* by row, as it was given */
    int site_count, link_count, row_count;
} system_of_ties;

/* An equation that is being written. Lengths are in the frame, and the constant in the unit. */
typedef struct {
    row factors;
    taut_sqrt_sum lengths, constant;
    bool is_too_long;
} equation;

static bool reduce(const system_of_ties *it, row *own)
{
    for (int i = 0; i < it->row_count; i++) {
        const row *other = &it->rows[i];
        int a = other->links[other->pivot], b = own->links[other->pivot], most = 0;
        for (int k = 0; b && k < it->link_count; k++)
            most |= abs(own->links[k] = a * own->links[k] - b * other->links[k]);
        for (int k = 0; b && k <= it->row_count; k++)
            most |= abs(own->constants[k] = a * own->constants[k] - b * other->constants[k]);
        if (most > MOST_FACTOR)
            return false;
    }
    own->pivot = it->link_count - 1;
    while (own->pivot >= 0 && !own->links[own->pivot])
        own->pivot--;
    return true;
}

static bool constants_cancel(const system_of_ties *it, const row *own)
{
    taut_sqrt_sum sum = {0};
    fmpq_t factor;
    fmpq_init(factor);
    for (int i = 0; i <= it->row_count; i++) {
        for (int k = 0; own->constants[i] && k < it->constants[i].count; k++) {
            fmpq_mul_si(factor, &it->constants[i].at[k].coefficient, own->constants[i]);
            taut_sqrt_sum_add_sqrt(&sum, factor, &it->constants[i].at[k].radicand);
        }
    }
    taut_sqrt_sum_collect(&sum);
    bool cancel = sum.count == 0;
    taut_sqrt_sum_clear(&sum);
    fmpq_clear(factor);
    return cancel;
}

/* Clears the equation. If it is given as true, it becomes a row; otherwise this returns whether it
 * follows. */
static bool conclude(system_of_ties *it, equation *e, bool is_true)
{
    fmpq unit = {1, 1};
    taut_rational_scale(&unit, 2, -it->w->shift);
    taut_sqrt_sum_scale(&e->lengths, &unit);
    fmpq_clear(&unit);
    taut_sqrt_sum_add(&e->constant, 1, &e->lengths);
    taut_sqrt_sum_clear(&e->lengths);
    it->constants[it->row_count] = e->constant;
    e->factors.constants[it->row_count] = 1;
    bool is_reduced = !e->is_too_long && reduce(it, &e->factors);
    if (is_true && is_reduced && e->factors.pivot >= 0 && it->row_count < MOST_ROWS) {
        it->rows[it->row_count++] = e->factors;
        return true;
    }
    bool follows =
        !is_true && is_reduced && e->factors.pivot < 0 && constants_cancel(it, &e->factors);
    taut_sqrt_sum_clear(&it->constants[it->row_count]);
    return follows;
}

/* ---- Links ---- */

static const taut_point *vertex_point(const system_of_ties *it, int vertex)
{
    return taut_vertex_point(it->w->domain, vertex);
}

static int axis_of(taut_kernel *kernel, const taut_point *line)
{
    return taut_compare_along(kernel, line, line + 1, TAUT_X) == 0 ||
           fabs(line[1].y - line[0].y) > fabs(line[1].x - line[0].x);
}

static bool is_on_line(const system_of_ties *it, const taut_point *line, const taut_point *point)
{
    return taut_orient(it->w->kernel, line, line + 1, point) == 0;
}

/* For a link along the line of its site: the sign of the site's coordinate less the vertex's. */
static int sense_of(system_of_ties *it, int link, const taut_point *line)
{
    const taut_point *vertex = vertex_point(it, it->links[link].vertex);
    if (!is_on_line(it, line, vertex))
        return 0;
    int axis = axis_of(it->w->kernel, line);
    return taut_model_sign(taut_model_subtract(&it->s.in, it->sites[it->links[link].site].at[axis],
                                               taut_coordinate_model(&it->s, vertex, axis)));
}

/* Relates a link along a line to an earlier one. */
static void relate(system_of_ties *it, int link, const taut_point *line)
{
    int sense = sense_of(it, link, line);
    for (int other = 0; sense && other < link; other++) {
        int other_sense =
            it->links[other].site == it->links[link].site ? sense_of(it, other, line) : 0;
        if (!other_sense)
            continue;
        const taut_point *a = vertex_point(it, it->links[link].vertex),
                         *b = vertex_point(it, it->links[other].vertex);
        equation e = {0};
        e.factors.links[link] = sense;
        e.factors.links[other] = -other_sense;
        taut_add_distance(
            &e.lengths,
            taut_compare_along(it->w->kernel, a, b, (taut_axis)axis_of(it->w->kernel, line)), a, b);
        conclude(it, &e, true);
        return;
    }
}

static void add_link(system_of_ties *it, equation *e, int factor, int at, int vertex)
{
    if (it->sites[at].point) {
        taut_add_distance(&e->lengths, factor, it->sites[at].point, vertex_point(it, vertex));
        return;
    }
    int link = 0;
    while (link < it->link_count &&
           (it->links[link].site != at || it->links[link].vertex != vertex))
        link++;
    if ((e->is_too_long |= link == MOST_LINKS))
        return;
    e->factors.links[link] += factor;
    if (link < it->link_count)
        return;
    it->links[it->link_count].site = at;
    it->links[it->link_count++].vertex = vertex;
    if (it->sites[at].line)
        relate(it, link, it->sites[at].line);
}

static void put_on_line(system_of_ties *it, int at, const taut_point *line)
{
    it->sites[at].line = it->sites[at].line ? it->sites[at].line : line;
    for (int link = 0; link < it->link_count; link++)
        if (it->links[link].site == at)
            relate(it, link, line);
}

static int root_of(const system_of_ties *it, const taut_certificate *c, int path)
{
    return taut_edge_from(it->w->domain, c->condition.generators[path]);
}

/* That paths i and j tie at a site; for a certificate of two paths, at its own point. */
static bool tie(system_of_ties *it, const taut_certificate *c, int i, int j, int at, bool is_true)
{
    equation e = {0};
    for (int sign = 1, path = i; sign >= -1; sign -= 2, path = j) {
        add_link(it, &e, sign, SOURCE, c->condition.anchors[path]);
        if (at != SOURCE)
            add_link(it, &e, sign, at, root_of(it, c, path));
        if (path > 0)
            taut_sqrt_sum_add(&e.constant, -sign, &c->constants[path - 1]);
    }
    return conclude(it, &e, is_true);
}

/* That p_1 - p_0 is a hyperbola's sum. */
static bool has_difference(system_of_ties *it, const taut_event_curve *curve, bool is_true)
{
    equation e = {0};
    add_link(it, &e, 1, SOURCE, curve->anchors[0]);
    add_link(it, &e, -1, SOURCE, curve->anchors[1]);
    taut_sqrt_sum_add(&e.constant, 1, &curve->sum);
    return conclude(it, &e, is_true);
}

/* ---- Targets ---- */

static bool may_be_equal(const taut_arithmetic *in, const taut_model *a, const taut_model *b)
{
    return !taut_model_sign(taut_model_subtract(in, a[0], b[0])) &&
           !taut_model_sign(taut_model_subtract(in, a[1], b[1]));
}

/* Makes a rational point a site, if a target may be there. */
static void offer_site(system_of_ties *it, const taut_point *point, const taut_model *target)
{
    site own = {point,
                NULL,
                {taut_coordinate_model(&it->s, point, 0), taut_coordinate_model(&it->s, point, 1)}};
    bool is_new =
        it->site_count < MOST_SITES && (!target || may_be_equal(&it->s.in, own.at, target));
    for (int i = 1; is_new && i < it->site_count; i++)
        is_new = !it->sites[i].point || !taut_point_equal(it->sites[i].point, point);
    if (is_new)
        it->sites[it->site_count++] = own;
}

static void offer_sites(system_of_ties *it, const taut_event_curve *lifted,
                        const taut_model *target)
{
    for (int path = 0; path < lifted->variables; path++)
        offer_site(it, vertex_point(it, root_of(it, lifted->name.certificate, path)), target);
    for (int end = 0; end < 2 && lifted->range[end]; end++)
        offer_site(it, lifted->range[end], target);
    for (int i = 0; i < it->p->incidences.count; i++) {
        const taut_incidence *known = it->p->incidences.at[i];
        for (int k = 0; known->is_on && k < known->curve->ties.count; k++)
            if (!known->curve->ties.at[k].lifted)
                offer_site(it, &known->curve->ties.at[k].certificate->point, target);
    }
}

static bool is_on_line_of(const system_of_ties *it, int at, const taut_event_curve *lifted)
{
    const site *own = &it->sites[at];
    return lifted->variables == 3 &&
           (own->point ? is_on_line(it, lifted->ends, own->point)
                       : own->line && is_on_line(it, lifted->ends, own->line) &&
                             is_on_line(it, lifted->ends, own->line + 1));
}

/* The gradient of a path's last link, all over a box. */
static void set_gradient(taut_model *gradient, system_of_ties *it, const taut_event_curve *lifted,
                         int path, const taut_model *box, bool is_on_own_line)
{
    const taut_arithmetic *in = &it->s.in;
    const taut_point *root = vertex_point(it, root_of(it, lifted->name.certificate, path));
    int sense = is_on_own_line ? lifted->senses[path] : 0;
    for (int v = 0; v < 2; v++)
        gradient[v] = taut_model_subtract(
            in, sense ? taut_coordinate_model(&it->s, &lifted->ends[sense > 0], v) : box[v],
            taut_coordinate_model(&it->s, sense ? &lifted->ends[sense < 0] : root, v));
    taut_model scale =
        taut_model_inverse(in, taut_model_sqrt(in, taut_model_dot(in, gradient[0], gradient[0],
                                                                  gradient[1], gradient[1])));
    for (int v = 0; v < 2; v++)
        gradient[v] = taut_model_multiply(in, gradient[v], scale);
}

static bool is_target(system_of_ties *it, int at, const taut_event_curve *lifted,
                      const taut_model *target)
{
    const taut_arithmetic *in = &it->s.in;
    bool is_on_own_line = is_on_line_of(it, at, lifted);
    taut_model box[2], links[4][2], gradients[7][2];
    int count = is_on_own_line;
    for (int v = 0; v < 2; v++) {
        box[v] = taut_model_add(
            in, target[v],
            taut_model_multiply(in, taut_model_subtract(in, it->sites[at].at[v], target[v]),
                                taut_model_of_ball(in, (taut_ball){0.5, 0.5})));
        gradients[0][v] =
            taut_model_subtract(in, taut_coordinate_model(&it->s, &lifted->ends[v], !v),
                                taut_coordinate_model(&it->s, &lifted->ends[!v], !v));
    }
    for (int j = 0; j < lifted->variables; j++) {
        set_gradient(links[j], it, lifted, j, box, is_on_own_line);
        for (int i = 0; i < j; i++) {
            if (!tie(it, lifted->name.certificate, i, j, at, false))
                continue;
            taut_model *own = gradients[count++];
            for (int v = 0; v < 2; v++)
                own[v] = taut_model_subtract(in, links[i][v], links[j][v]);
            for (int k = 0; k + 1 < count; k++)
                if (taut_model_sign(
                        taut_model_minor(in, own[0], gradients[k][1], own[1], gradients[k][0])))
                    return true;
        }
    }
    return false;
}

static bool all_tie(system_of_ties *it, const taut_event_curve *lifted, int at, bool is_true)
{
    bool follow = true;
    for (int i = 1; (follow || is_true) && i < lifted->variables; i++)
        follow = tie(it, lifted->name.certificate, 0, i, at, is_true);
    return follow;
}

/* Rational sites are tried first. */
static void assume_tie(system_of_ties *it, taut_event_curve *lifted, int number)
{
    const taut_incidence *known = taut_find_incidence(it->p, lifted, 0);
    taut_source_model refined;
    taut_point_source(&refined, it->w, it->p, it->s.in.level, lifted, number);
    site own = {.at = {taut_model_of_arb(&it->s.in, &known->at[number][0]),
                       taut_model_of_arb(&it->s.in, &known->at[number][1])}};
    offer_sites(it, lifted, own.at);
    int at = 0;
    for (int k = 0; !at && k < 2 * it->site_count; k++) {
        int i = k % it->site_count;
        if (i != SOURCE && !it->sites[i].point == (k >= it->site_count) &&
            may_be_equal(&it->s.in, it->sites[i].at, own.at) && is_target(it, i, lifted, own.at))
            at = i;
    }
    if (!at && it->site_count == MOST_SITES)
        return;
    if (!at)
        it->sites[at = it->site_count++] = own;
    if (lifted->variables == 3)
        put_on_line(it, at, lifted->ends);
    all_tie(it, lifted, at, true);
}

static void assume_curve(system_of_ties *it, taut_event_curve *curve, int paths)
{
    if (paths == 2 && curve->shape == TAUT_LINE)
        put_on_line(it, SOURCE, curve->ends);
    if (paths == 2 && curve->has_sum)
        has_difference(it, curve, true);
    for (int i = 0; i < curve->ties.count; i++) {
        taut_tie own = curve->ties.at[i];
        if (paths == 2 && !own.lifted && !curve->has_sum)
            tie(it, own.certificate, 0, 1, SOURCE, true);
        if (own.lifted && own.lifted->variables == paths)
            for (int j = taut_count_branches(it->w, it->p, own.lifted); j > 0; j--)
                assume_tie(it, own.lifted, j - 1);
    }
}

/* Ties of fewer paths go first. More is known of their targets, so the others can find theirs among
 * those. */
static void assume_curves(system_of_ties *it, const taut_event_curve *premise)
{
    for (int k = 0, count = it->p->incidences.count; k < 3 * count; k++) {
        const taut_incidence *known = it->p->incidences.at[k % count];
        taut_event_curve *curve = known->curve;
        if (known->is_on && known->across == 0 && (!premise || curve == premise) &&
            (curve->ties.count > 0 || curve->shape == TAUT_LINE) &&
            taut_count_branches(it->w, it->p, curve) > 0)
            assume_curve(it, curve, 2 + k / count);
    }
}

/* ---- Conclusions ---- */

static bool tie_follows(system_of_ties *it, taut_event_curve *lifted, const taut_point *target)
{
    taut_targets_found found = taut_find_targets(&it->s, lifted);
    for (int i = 0; i < found.count; i++) {
        offer_sites(it, lifted, found.at[i]);
        for (int at = 1; at < it->site_count; at++)
            if ((!target ||
                 (it->sites[at].point && taut_point_equal(it->sites[at].point, target))) &&
                may_be_equal(&it->s.in, it->sites[at].at, found.at[i]) &&
                (lifted->variables == 4 || is_on_line_of(it, at, lifted)) &&
                all_tie(it, lifted, at, false))
                return true;
    }
    return false;
}

/* A tie with two anchors has a curve for each zero of its certificate. This is whether balls show
 * that the source is on one of them at most. */
static bool has_one_zero_here(system_of_ties *it, const taut_event_curve *lifted)
{
    const taut_zeros *zeros = &lifted->name.certificate->zeros;
    const taut_arithmetic *in = &it->s.in;
    taut_model difference =
        taut_model_subtract(in, taut_source_model_distance(&it->s, lifted->anchors[1]),
                            taut_source_model_distance(&it->s, lifted->anchors[0]));
    arb_t ball;
    arb_init(ball);
    int count = 0;
    for (int i = 0; i < zeros->count; i++) {
        if (in->level > 0)
            taut_zero_refine(zeros->at[i], it->w->kernel, taut_level_bits(in->level));
        taut_ball_set_ends(ball, zeros->at[i]->low, zeros->at[i]->high);
        count += !taut_model_sign(taut_model_subtract(in, difference, taut_model_of_arb(in, ball)));
    }
    arb_clear(ball);
    return count == 1;
}

/* Distances from two vertices that differ by their own put the source on their line. */
static bool alignment_follows(system_of_ties *it, const taut_point *line)
{
    for (int k = 0, count = it->link_count; k < count * count; k++) {
        int a = it->links[k / count].vertex, b = it->links[k % count].vertex;
        if (a == b || it->links[k / count].site != SOURCE || it->links[k % count].site != SOURCE ||
            !is_on_line(it, line, vertex_point(it, a)) ||
            !is_on_line(it, line, vertex_point(it, b)))
            continue;
        equation e = {0};
        add_link(it, &e, 1, SOURCE, a);
        add_link(it, &e, -1, SOURCE, b);
        taut_add_distance(&e.lengths, 1, vertex_point(it, a), vertex_point(it, b));
        if (conclude(it, &e, false))
            return true;
    }
    return false;
}

static bool curve_follows(system_of_ties *it, taut_event_curve *curve, const taut_point *target)
{
    if (curve->shape == TAUT_GENERAL_CURVE)
        return tie_follows(it, curve, target);
    if (curve->has_sum ? has_difference(it, curve, false)
                       : curve->shape == TAUT_LINE && alignment_follows(it, curve->ends))
        return true;
    bool may_be_on = !taut_model_sign(taut_curve_value(&it->s, curve, 0));
    for (int i = 0; may_be_on && i < curve->ties.count; i++) {
        taut_tie own = curve->ties.at[i];
        if (own.lifted ? tie_follows(it, own.lifted, NULL) && has_one_zero_here(it, own.lifted) &&
                             taut_curve_may_hold(&it->s, curve)
                       : !curve->has_sum && tie(it, own.certificate, 0, 1, SOURCE, false))
            return true;
    }
    return false;
}

bool taut_is_implied(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int level,
                     const taut_event_curve *premise, const taut_point *target)
{
    int used = w->pool.used;
    system_of_ties *it = taut_reallocate(NULL, 1, sizeof *it);
    it->w = w;
    it->p = p;
    it->site_count = 1;
    it->link_count = it->row_count = 0;
    taut_point_source(&it->s, w, p, level, NULL, 0);
    it->sites[SOURCE] =
        (site){p->is_rational && !premise ? &p->point : NULL, NULL, {it->s.at[0], it->s.at[1]}};
    assume_curves(it, premise);
    bool follows = curve_follows(it, curve, target) && !taut_tile_is_over(w);
    for (int i = 0; i < it->row_count; i++)
        taut_sqrt_sum_clear(&it->constants[i]);
    free(it);
    w->pool.used = used;
    return follows;
}
