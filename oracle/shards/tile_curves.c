/* The certificates and the curves of a stored tile. A certificate is stored as its condition and
 * the bends of its paths, and built again from those. */
#include "exact/support/stop.h"
#include "oracle/io/write/decomposition.h"
#include "oracle/shards/stored_tile.h"

/* ---- Certificates ---- */

static void put_condition(taut_text *out, const taut_condition *c)
{
    taut_put_number(out, c->kind);
    taut_put_number(out, (uint64_t)taut_condition_paths(c));
    for (int i = 0; i < taut_condition_paths(c); i++) {
        taut_put_number(out, (uint64_t)c->generators[i]);
        taut_put_number(out, (uint64_t)c->anchors[i]);
    }
    for (int i = 0; i < 4; i++)
        taut_put_optional(out, c->lines[i / 2][i % 2]);
    taut_put_optional(out, c->vertex);
    taut_put_number(out, (uint64_t)c->on_obstacle_edge);
    taut_put_optional(out, c->origin);
    taut_put_optional(out, c->toward);
}

/* Whether it is an alignment, or a row of the table in certificates/condition.h. */
static bool is_condition(const taut_tile_reader *r, const taut_condition *c)
{
    int paths = taut_condition_paths(c), lines = 0;
    const taut_point *points = taut_vertex_point(r->request->domain, 0);
    for (int i = 0; i < 2; i++) {
        bool is_used = c->lines[i][0] >= 0;
        if (is_used ? lines++ < i || c->lines[i][1] <= c->lines[i][0] : c->lines[i][1] >= 0)
            return false;
    }
    if (paths == 0 || c->kind == TAUT_CAUSE_ALIGNMENT)
        return paths == 0 && c->kind == TAUT_CAUSE_ALIGNMENT && lines == 1;
    if (paths + (c->vertex >= 0 ? 2 : lines) != 4)
        return false;
    if (paths == 3 && !c->on_obstacle_edge)
        return c->origin >= 0 && c->toward >= 0;
    return lines < 2 || taut_cross(r->kernel, points + c->lines[0][0], points + c->lines[0][1],
                                   points + c->lines[1][0], points + c->lines[1][1]) != 0;
}

static taut_condition get_condition(taut_tile_reader *r)
{
    taut_reader *in = r->in;
    int vertices = taut_vertex_count(r->request->domain);
    taut_condition c = {.kind = (taut_cause_kind)taut_get_below(in, TAUT_CAUSE_KINDS)};
    for (int i = 0, paths = taut_get_below(in, 5); i < 4; i++) {
        c.generators[i] = i < paths ? taut_get_below(in, taut_edge_count(r->request->domain)) : -1;
        c.anchors[i] = i < paths ? taut_get_below(in, vertices) : -1;
    }
    for (int i = 0; i < 4; i++)
        c.lines[i / 2][i % 2] = taut_get_optional(in, vertices);
    c.vertex = taut_get_optional(in, vertices);
    c.on_obstacle_edge = taut_get_below(in, 2);
    c.origin = taut_get_optional(in, vertices);
    c.toward = taut_get_optional(in, vertices);
    taut_expect(in, is_condition(r, &c));
    return c;
}

static void put_certificate(taut_text *out, const taut_certificate *c)
{
    put_condition(out, &c->condition);
    for (int i = 0; i < c->bends.count; i++)
        taut_put_optional(out, c->bends.at[i]);
}

static void get_certificate(taut_tile_reader *r)
{
    const taut_domain *domain = r->request->domain;
    const taut_condition condition = get_condition(r);
    taut_ints bends = {0};
    for (int path = 0; path < taut_condition_paths(&condition); path++) {
        TAUT_PUSH(&bends, taut_get_optional(r->in, taut_vertex_count(domain)));
        taut_expect(r->in, TAUT_LAST(&bends) >= 0);
        while (TAUT_LAST(&bends) >= 0)
            TAUT_PUSH(&bends, taut_get_optional(r->in, taut_vertex_count(domain)));
    }
    if (taut_expect(r->in, !taut_should_stop()))
        TAUT_PUSH(&r->tile->certificates,
                  taut_certificate_of_paths(r->kernel, domain, NULL, &condition, &bends));
    TAUT_RELEASE(&bends);
}

static int number_of(const taut_tile_writer *w, const taut_certificate *c)
{
    return c ? taut_table_get(&w->numbers, taut_key_of(c).key) : -1;
}

void taut_put_cause(taut_tile_writer *w, const taut_certificate *cause)
{
    taut_put_number(w->out, (uint64_t)number_of(w, cause));
}

const taut_certificate *taut_get_cause(taut_tile_reader *r)
{
    int number = taut_get_below(r->in, r->tile->certificates.count);
    return r->in->has_failed ? NULL : r->tile->certificates.at[number];
}

/* ---- Curves ---- */

static void put_curve(taut_tile_writer *w, const taut_curve_name *name)
{
    taut_put_optional(w->out, number_of(w, name->certificate));
    if (name->certificate) {
        taut_put_number(w->out, (uint64_t)name->zero);
        return;
    }
    taut_put_number(w->out, (uint64_t)name->axis);
    taut_put_rational(w->out, &name->slope);
    taut_put_rational(w->out, &name->intercept);
}

/* Whether 0 < |c| < L, as taut_hyperbola_new requires. */
static bool is_hyperbola(const taut_tile_reader *r, taut_certificate *c, const int *anchors,
                         int zero)
{
    const taut_domain *domain = r->request->domain;
    if (taut_condition_paths(&c->condition) > 2 &&
        (!taut_certificate_list_zeros(c, r->kernel, domain) || zero >= c->zeros.count))
        return false;
    taut_expression e = {.shift = c->shift};
    int difference = taut_difference_term(&e, r->kernel, c, zero),
        span = taut_term_distance(&e, taut_vertex_point(domain, anchors[0]),
                                  taut_vertex_point(domain, anchors[1]));
    bool is = abs(taut_term_sign(r->kernel, &e, difference)) == 1 &&
              taut_term_sign(r->kernel, &e, taut_term_subtract(&e, span, difference)) == 1 &&
              taut_term_sign(r->kernel, &e, taut_term_add(&e, span, difference)) == 1;
    taut_expression_clear(&e);
    return is;
}

static void get_curve(taut_tile_reader *r)
{
    TAUT_PUSH(&r->tile->curves, (taut_curve_name){NULL, 0, 0, {0, 1}, {0, 1}});
    taut_curve_name *name = &TAUT_LAST(&r->tile->curves);
    int number = taut_get_optional(r->in, r->tile->certificates.count), anchors[4];
    if (number < 0) {
        name->axis = taut_get_below(r->in, 2);
        taut_get_rational(&name->slope, r->in);
        taut_get_rational(&name->intercept, r->in);
        return;
    }
    taut_certificate *c = r->tile->certificates.at[number];
    int count = taut_condition_anchors(anchors, &c->condition);
    name->certificate = c;
    name->zero = taut_get_below(r->in, INT_MAX);
    if (taut_expect(r->in, count >= 2 && !c->gives_no_event && !taut_should_stop()))
        taut_expect(r->in, count > 2 || is_hyperbola(r, c, anchors, name->zero));
}

void taut_put_curves(taut_tile_writer *w)
{
    const taut_arrangement *tile = w->tile;
    taut_put_number(w->out, (uint64_t)tile->certificates.count);
    for (int i = 0; i < tile->certificates.count; i++) {
        *taut_table_at(&w->numbers, taut_key_of(tile->certificates.at[i]).key) = i;
        put_certificate(w->out, tile->certificates.at[i]);
    }
    taut_put_number(w->out, (uint64_t)tile->curves.count);
    for (int i = 0; i < tile->curves.count; i++)
        put_curve(w, &tile->curves.at[i]);
}

void taut_get_curves(taut_tile_reader *r)
{
    for (int count = taut_get_count(r->in); count > 0 && !r->in->has_failed; count--)
        get_certificate(r);
    for (int count = taut_get_count(r->in); count > 0 && !r->in->has_failed; count--)
        get_curve(r);
    for (int i = 0; i < r->tile->certificates.count; i++)
        taut_certificate_keep_paths_only(r->tile->certificates.at[i]);
}
