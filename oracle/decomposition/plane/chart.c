#include "oracle/decomposition/plane/chart.h"

#include <string.h>

#include "oracle/decomposition/plane/meeting.h"
#include "oracle/domain/component.h"

enum { EXCESS_BITS = 120 };

static taut_locus *add_locus(taut_chart *chart, taut_locus_kind kind, const taut_certificate *c)
{
    taut_locus *locus = TAUT_NEW(taut_locus, 1);
    locus->kind = kind;
    locus->whole = locus;
    locus->number = chart->loci.count;
    locus->count = c ? taut_condition_anchors(locus->anchors, &c->condition) : 0;
    for (int i = 0; i < locus->count; i++)
        taut_place_of(locus->points[i], taut_vertex_point(chart->domain, locus->anchors[i]),
                      chart->shift);
    for (int i = 0; i < 2; i++)
        taut_point_init(&locus->ends[i]);
    TAUT_PUSH(&chart->loci, locus);
    TAUT_PUSH(&chart->excesses, NULL);
    return locus;
}

/* A line is kept by the points at which it meets two sides of the unit square's axes, so that it is
 * the same whichever two points name it first. */
static int line_through(taut_chart *chart, taut_kernel *kernel, const taut_point *a,
                        const taut_point *b)
{
    for (int i = 0; i < chart->loci.count; i++) {
        const taut_point *ends = chart->loci.at[i]->ends;
        if (chart->loci.at[i]->kind == TAUT_LOCUS_LINE &&
            taut_orient(kernel, &ends[0], &ends[1], a) == 0 &&
            taut_orient(kernel, &ends[0], &ends[1], b) == 0)
            return i;
    }
    taut_locus *line = add_locus(chart, TAUT_LOCUS_LINE, NULL);
    fmpz_t dx, dy;
    fmpz_init(dx);
    fmpz_init(dy);
    taut_point_difference(dx, dy, a, b);
    bool is_steep = fmpz_cmpabs(dy, dx) > 0;
    taut_point corner;
    taut_point_init(&corner);
    taut_chart_point(&corner, chart, 1, 1);
    taut_point_set_crossing(&line->ends[0], a, b, &chart->axes[0], &chart->axes[2 - is_steep]);
    taut_point_set_crossing(&line->ends[1], a, b, &corner, &chart->axes[1 + is_steep]);
    for (int i = 0; i < 2; i++)
        taut_place_of(line->points[i], &line->ends[i], chart->shift);
    taut_point_clear(&corner);
    fmpz_clear(dx);
    fmpz_clear(dy);
    return line->number;
}

static int bisector_of(taut_chart *chart, taut_kernel *kernel, const int anchors[2])
{
    fmpq *a = _fmpq_vec_init(6), *b = a + 2, *at = a + 4;
    taut_point ends[2];
    taut_point_get_rationals(a, a + 1, taut_vertex_point(chart->domain, anchors[0]));
    taut_point_get_rationals(b, b + 1, taut_vertex_point(chart->domain, anchors[1]));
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
    int line = line_through(chart, kernel, &ends[0], &ends[1]);
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
    _fmpq_vec_clear(a, 6);
    return line;
}

/* The same ball for equal zeros of different functions. */
static taut_ball ball_of(taut_kernel *kernel, taut_zero *zero)
{
    taut_zero_refine(zero, kernel, EXCESS_BITS);
    return zero->kind == TAUT_ZERO_CLUSTER
               ? taut_ball_between(zero->below, zero->above)
               : taut_ball_rounded(taut_rational_to_double(zero->low), 0x1p-100);
}

/* Whether the paths meet only with a negative link, or outside. */
static bool is_false_tie(const taut_chart *chart, const taut_certificate *c, taut_ball excess)
{
    taut_meeting meeting = taut_meeting_of(chart->domain, c, &excess);
    taut_ball low[2], high[2];
    taut_place_of(low, &chart->domain->bounds.low, chart->shift);
    taut_place_of(high, &chart->domain->bounds.high, chart->shift);
    for (int v = 0; v < 2; v++)
        if (taut_ball_sign(taut_ball_subtract(meeting.at[v], low[v])) < 0 ||
            taut_ball_sign(taut_ball_subtract(meeting.at[v], high[v])) > 0)
            return true;
    return !taut_meeting_may_tie(&meeting, taut_condition_paths(&c->condition), 0);
}

/* The sign of a zero's size less the anchors' distance, or TAUT_UNKNOWN_SIGN. */
static int compare_with_span(const taut_chart *chart, taut_kernel *kernel, taut_zero *zero,
                             const int anchors[2])
{
    taut_expression e = {.shift = chart->shift};
    int span = taut_term_distance(&e, taut_vertex_point(chart->domain, anchors[0]),
                                  taut_vertex_point(chart->domain, anchors[1]));
    int excess = taut_zero_term(&e, kernel, zero);
    uint64_t doubts = kernel->unproved_signs;
    int sign = taut_term_sign(
        kernel, &e,
        taut_term_subtract(&e, zero->above > 0 ? excess : taut_term_negate(&e, excess), span));
    sign = kernel->unproved_signs == doubts ? sign : TAUT_UNKNOWN_SIGN;
    kernel->unproved_signs = doubts;
    taut_expression_clear(&e);
    return sign;
}

static void add_arms(taut_chart *chart, taut_locus *whole, const taut_certificate *c)
{
    for (int i = 0; i < 2; i++) {
        taut_locus *arm = add_locus(chart, TAUT_LOCUS_HYPERBOLA, c);
        arm->excess = whole->excess;
        arm->hairpin = whole->hairpin;
        arm->whole = whole;
        arm->side = i ? 1 : -1;
        whole->arms[i] = arm;
    }
}

/* Or -1 if it has none. At the anchors' own distance it shrinks to a ray of their line, where the
 * source lines up with them, and that has its own guard. */
static int hyperbola_of(taut_chart *chart, taut_kernel *kernel, const taut_certificate *c,
                        taut_zero *zero, taut_ball excess)
{
    int anchors[4];
    taut_condition_anchors(anchors, &c->condition);
    bool is_thick = zero->kind == TAUT_ZERO_CLUSTER;
    if (!is_thick && !taut_ball_sign(excess) &&
        taut_function_sign(kernel, &c->function, &(fmpq){0, 1}) == 0 && fmpq_sgn(zero->low) <= 0 &&
        fmpq_sgn(zero->high) >= 0)
        return bisector_of(chart, kernel, anchors);
    int order = is_thick ? TAUT_UNKNOWN_SIGN : compare_with_span(chart, kernel, zero, anchors);
    if (order == 0 || order == 1)
        return -1;
    for (int i = 0; order < 0 && i < chart->loci.count; i++) {
        const taut_locus *known = chart->loci.at[i];
        if (known->kind == TAUT_LOCUS_HYPERBOLA && !known->side &&
            known->anchors[0] == anchors[0] && known->anchors[1] == anchors[1] &&
            taut_balls_meet(known->excess, excess) &&
            taut_zero_compare(kernel, zero, chart->excesses.at[i]) == 0)
            return i;
    }
    taut_locus *hyperbola = add_locus(chart, TAUT_LOCUS_HYPERBOLA, c);
    hyperbola->excess = excess;
    hyperbola->is_thick = order == TAUT_UNKNOWN_SIGN;
    TAUT_LAST(&chart->excesses) = zero;
    if (!hyperbola->is_thick &&
        taut_arms_shape(&hyperbola->hairpin, hyperbola, chart->domain, chart->shift, zero))
        add_arms(chart, hyperbola, c);
    return hyperbola->number;
}

static void add_hyperbolas(taut_ints *loci, taut_chart *chart, taut_kernel *kernel,
                           taut_certificate *c, const int anchors[2])
{
    double span = ldexp(taut_distance_bounds(taut_vertex_point(chart->domain, anchors[0]),
                                             taut_vertex_point(chart->domain, anchors[1]))
                            .high,
                        -chart->shift);
    taut_certificate_cover(c, kernel, (taut_interval){-1.0039 * span, 1.0043 * span});
    for (int i = c->zeros.count - 1; i >= 0; i--)
        if (c->zeros.at[i]->kind == TAUT_ZERO_CLUSTER && !c->zeros.at[i]->is_from_cluster)
            taut_certificate_resolve(c, kernel, i, NULL);
    for (int i = 0; i < c->zeros.count; i++) {
        taut_zero *zero = c->zeros.at[i];
        taut_ball excess = ball_of(kernel, zero);
        bool is_known = false;
        for (int j = 0; j < i; j++)
            is_known = is_known || taut_zero_compare(kernel, zero, c->zeros.at[j]) == 0;
        if (is_known)
            continue;
        TAUT_PUSH(&c->zero_balls, excess);
        int locus =
            is_false_tie(chart, c, excess) ? -1 : hyperbola_of(chart, kernel, c, zero, excess);
        if (locus >= 0)
            TAUT_PUSH(loci, locus);
    }
}

/* Each ray is tested at one point, twice the anchors' span beyond the first or the last. */
static void find_rays(taut_locus *locus, const taut_chart *chart, taut_kernel *kernel)
{
    const taut_point *first = taut_vertex_point(chart->domain, locus->anchors[0]),
                     *last = taut_vertex_point(chart->domain, locus->anchors[locus->count - 1]);
    for (int i = 1; i + 1 < locus->count; i++)
        if (taut_orient(kernel, first, last, taut_vertex_point(chart->domain, locus->anchors[i])) !=
            0)
            return;
    taut_point beyond;
    taut_point_init(&beyond);
    for (int i = 0; i < 2; i++) {
        taut_expression e = {.shift = chart->shift};
        int length = taut_term_distance(&e, first, last),
            step = taut_term_offset(&e, first, last, (taut_axis)i);
        locus->direction[i] = taut_ball_divide(e.terms.at[step].ball, e.terms.at[length].ball);
        taut_point_set_in_simplex(&beyond, &(taut_simplex_param){1, {first, last}, false},
                                  &(fmpq){i ? 3 : -2, 1});
        locus->holds_rays[i] =
            taut_term_sign(kernel, &e,
                           taut_guard_term(&e, chart->domain,
                                           (taut_guard){locus, locus->certificate}, &beyond)) == 0;
        taut_expression_clear(&e);
    }
    taut_point_clear(&beyond);
}

static taut_charted_watch chart_watch(taut_chart *chart, taut_kernel *kernel, const taut_map *map,
                                      const taut_active_condition *watch)
{
    taut_charted_watch charted = {taut_certificate_new(kernel, NULL, map, watch), {0}};
    const int *line = watch->condition.lines[0];
    int anchors[4], count = taut_condition_anchors(anchors, &charted.certificate->condition);
    if (count == 0 && line[0] != line[1]) {
        int locus = line_through(chart, kernel, taut_vertex_point(chart->domain, line[0]),
                                 taut_vertex_point(chart->domain, line[1]));
        TAUT_PUSH(&charted.loci, locus);
    } else if (count == 2 && !charted.certificate->gives_no_event) {
        add_hyperbolas(&charted.loci, chart, kernel, charted.certificate, anchors);
    } else if (count > 2 && !charted.certificate->gives_no_event) {
        taut_locus *general = add_locus(chart, TAUT_LOCUS_GENERAL, charted.certificate);
        general->certificate = charted.certificate;
        find_rays(general, chart, kernel);
        TAUT_PUSH(&charted.loci, general->number);
    }
    return charted;
}

/* False if it is stopped. A locus may then rest on a sign that was given up, so the chart takes no
 * more forms, from any thread. */
static bool number_watches(taut_ints *numbers, taut_chart *chart, taut_kernel *kernel,
                           const taut_map *map, const taut_active_conditions *watches)
{
    for (int i = 0; i < watches->count; i++) {
        int key[TAUT_CONDITION_WIDTH + 1] = {watches->at[i].holds};
        memcpy(key + 1, &watches->at[i].condition, sizeof(taut_condition));
        int *number = taut_table_at(&chart->watches_by_condition, key);
        if (*number < 0) {
            taut_charted_watch charted = chart_watch(chart, kernel, map, &watches->at[i]);
            TAUT_PUSH(&chart->watches, charted);
            if (taut_should_stop())
                return false;
            *number = chart->watches.count - 1;
        }
        TAUT_PUSH(numbers, *number);
    }
    return true;
}

/* NULL if it is stopped. */
static const taut_form *find_form(taut_chart *chart, taut_kernel *kernel, taut_map *map,
                                  const taut_active_conditions *watches, double x, double y)
{
    taut_form form = {.source = {x, y}};
    chart->is_stopped =
        chart->is_stopped || !number_watches(&form.watches, chart, kernel, map, watches);
    if (chart->is_stopped) {
        TAUT_RELEASE(&form.watches);
        return NULL;
    }
    unsigned hash = 0;
    for (int i = 0; i < form.watches.count; i++)
        hash = hash * 1000003U + (unsigned)form.watches.at[i];
    int *latest = taut_table_at(&chart->forms_by_hash, &(int){(int)(hash >> 1)});
    form.next = *latest < 0 ? NULL : chart->forms.at[*latest];
    for (const taut_form *known = form.next; known; known = known->next) {
        if (known->watches.count == form.watches.count &&
            strcmp(known->signature, map->signature) == 0 &&
            memcmp(known->watches.at, form.watches.at, (size_t)form.watches.count * sizeof(int)) ==
                0) {
            TAUT_RELEASE(&form.watches);
            return known;
        }
    }
    for (int i = 0; i < form.watches.count; i++) {
        const taut_charted_watch *watch = &chart->watches.at[form.watches.at[i]];
        for (int j = 0; j < watch->loci.count; j++)
            TAUT_PUSH(&form.guards,
                      (taut_guard){chart->loci.at[watch->loci.at[j]], watch->certificate});
    }
    form.signature = map->signature;
    map->signature = NULL;
    *latest = chart->forms.count;
    TAUT_PUSH(&chart->forms, TAUT_NEW(taut_form, 1));
    *TAUT_LAST(&chart->forms) = form;
    return TAUT_LAST(&chart->forms);
}

void taut_chart_point(taut_point *point, const taut_chart *chart, double x, double y)
{
    fmpq at[2] = {{0, 1}, {0, 1}};
    for (int v = 0; v < 2; v++) {
        taut_rational_set_double(&at[v], v ? y : x);
        taut_rational_scale(&at[v], 2, chart->shift);
    }
    taut_point_set_rationals(point, &at[0], &at[1]);
    fmpq_clear(&at[0]);
    fmpq_clear(&at[1]);
}

/* Nothing is replayed, so every face is watched. */
taut_status taut_chart_form(const taut_form **form, taut_chart *chart, taut_context *context,
                            double x, double y)
{
    TAUT_TRY(taut_poll(context));
    const taut_domain *domain = chart->domain;
    taut_point source;
    taut_point_init(&source);
    taut_chart_point(&source, chart, x, y);
    taut_site site = taut_locate(&context->kernel, domain, &source);
    taut_face_cache face_cache;
    taut_face_cache_init(&face_cache, domain, true);
    taut_map *map = NULL;
    taut_status status = TAUT_OK;
    *form = &chart->outside;
    if (taut_site_place(domain, &site) == TAUT_PLACE_INTERIOR &&
        taut_edge_is_in(domain, domain->triangulation.at[site.half_edge].wedge, chart->component))
        status = taut_map_type_of(&map, context, &face_cache, &source);
    if (map) {
        taut_active_conditions watches = {0};
        taut_list_active_conditions(&watches, &context->kernel, map, &face_cache,
                                    (taut_interval){0, 1});
        pthread_mutex_lock(&chart->lock);
        *form = find_form(chart, &context->kernel, map, &watches, x, y);
        pthread_mutex_unlock(&chart->lock);
        TAUT_RELEASE(&watches);
        status = *form ? TAUT_OK : TAUT_FAIL(context, TAUT_STOPPED, "undecided: stopped");
    }
    taut_map_free(map);
    taut_face_cache_clear(&face_cache);
    taut_point_clear(&source);
    return status;
}

void taut_chart_init(taut_chart *chart, taut_kernel *kernel, const taut_domain *domain,
                     int component)
{
    *chart = (taut_chart){.domain = domain,
                          .component = component,
                          .shift = taut_map_shift(domain),
                          .plane = {2, {&chart->axes[0], &chart->axes[1], &chart->axes[2]}, false},
                          .forms_by_hash = {.width = 1},
                          .watches_by_condition = {.width = TAUT_CONDITION_WIDTH + 1}};
    pthread_mutex_init(&chart->lock, NULL);
    for (int i = 0; i < 3; i++) {
        taut_point_init(&chart->axes[i]);
        taut_chart_point(&chart->axes[i], chart, i == 1, i == 2);
    }
    for (int edge = 0; edge < taut_edge_count(domain) && !taut_should_stop(); edge++) {
        if (!taut_edge_is_in(domain, edge, component))
            continue;
        int line =
            line_through(chart, kernel, taut_vertex_point(domain, taut_edge_from(domain, edge)),
                         taut_vertex_point(domain, taut_edge_to(domain, edge)));
        TAUT_PUSH(&chart->outside.guards, (taut_guard){chart->loci.at[line], NULL});
    }
}

void taut_chart_clear(taut_chart *chart)
{
    for (int i = 0; i < chart->forms.count; i++) {
        free(chart->forms.at[i]->signature);
        TAUT_RELEASE(&chart->forms.at[i]->watches);
        TAUT_RELEASE(&chart->forms.at[i]->guards);
        free(chart->forms.at[i]);
    }
    for (int i = 0; i < chart->watches.count; i++) {
        taut_certificate_free(chart->watches.at[i].certificate);
        TAUT_RELEASE(&chart->watches.at[i].loci);
    }
    for (int i = 0; i < chart->loci.count; i++) {
        taut_point_clear(&chart->loci.at[i]->ends[0]);
        taut_point_clear(&chart->loci.at[i]->ends[1]);
        free(chart->loci.at[i]);
    }
    for (int i = 0; i < 3; i++)
        taut_point_clear(&chart->axes[i]);
    TAUT_RELEASE(&chart->outside.guards);
    TAUT_RELEASE(&chart->forms);
    TAUT_RELEASE(&chart->watches);
    TAUT_RELEASE(&chart->loci);
    TAUT_RELEASE(&chart->excesses);
    TAUT_RELEASE(&chart->mergers);
    taut_table_clear(&chart->forms_by_hash);
    taut_table_clear(&chart->watches_by_condition);
    pthread_mutex_destroy(&chart->lock);
}
