#include "fuzz/trial.h"

#include <math.h>

void trial_clear(trial *t)
{
    shape_clear(&t->shape);
    taut_domain_free(t->domain);
    free(t->queries);
    *t = (trial){0};
}

trial trial_with_shape(const trial *t, shape other)
{
    trial copy = {.shape = other, .family = t->family};
    for (int i = 0; i < t->query_count; i++)
        APPEND(copy.queries, copy.query_count, t->queries[i]);
    return copy;
}

void trial_transform(trial *t, point (*map)(point, const void *), const void *data)
{
    for (int i = 0; i < t->shape.point_count; i++)
        t->shape.points[i] = map(t->shape.points[i], data);
    for (int i = 0; i < t->query_count; i++) {
        t->queries[i].s = map(t->queries[i].s, data);
        t->queries[i].t = map(t->queries[i].t, data);
    }
}

point rounded(const settings *s, point p)
{
    if (!s->single_precision)
        return p;
    /* GCC 12 at -O2 vectorises a plain pair of casts there and back into nothing. */
    volatile float x = (float)p.x, y = (float)p.y;
    return (point){x, y};
}

static point round_for(point p, const void *s)
{
    return rounded(s, p);
}

static bool is_finite(point p)
{
    return isfinite(p.x) && isfinite(p.y);
}

static int turn_at(const shape *of, const settings *s, ring r, int index)
{
    taut_xy *xys[3];
    for (int i = 0; i < 3; i++)
        xys[i] = xy_of(s->context, ring_point(of, r, index + i - 1));
    int turn = taut_xy_turn(xys[0], xys[1], xys[2]);
    for (int i = 0; i < 3; i++)
        taut_xy_free(xys[i]);
    return turn;
}

/* Drops repeated vertices, and flat ones if asked. False if a ring does not survive that. */
static bool tidy(shape *of, const settings *s, bool flat_too)
{
    shape kept = {0};
    bool whole = of->ring_count > 0;
    for (int r = 0; r < of->ring_count; r++) {
        ring old = of->rings[r];
        shape_open_ring(&kept, old.is_hole);
        for (int i = 0; i < old.count; i++) {
            point p = ring_point(of, old, i);
            whole = whole && is_finite(p);
            if (whole && !same_point(p, ring_point(of, old, i + 1)) &&
                !(flat_too && turn_at(of, s, old, i) == 0))
                shape_add(&kept, p);
        }
        whole = whole && kept.rings[r].count >= 3;
    }
    shape_clear(of);
    *of = kept;
    return whole;
}

/* Hexadecimal floats are exact, and quicker to write and to read than decimals. */
static taut_domain *validated(const shape *of, taut_context *context)
{
    text wkt;
    text_begin(&wkt);
    for (int r = 0; r < of->ring_count; r++) {
        fputs(of->rings[r].is_hole ? ",(" : r ? ")POLYGON((" : "POLYGON((", wkt.out);
        for (int i = 0; i < of->rings[r].count; i++) {
            point p = ring_point(of, of->rings[r], i);
            fprintf(wkt.out, "%s%a %a", i ? "," : "", p.x, p.y);
        }
        fputc(')', wkt.out);
    }
    fputc(')', wkt.out);
    text_end(&wkt);
    taut_domain *domain = NULL;
    taut_domain_parse(&domain, context, wkt.string, wkt.size, "domain.wkt");
    free(wkt.string);
    return domain;
}

static bool has_same_rings(const shape *of, const taut_domain *domain)
{
    int rings = (int)taut_domain_count(domain, TAUT_COUNT_RINGS), polygons = 0;
    for (int r = 0; r < rings; r++)
        polygons += !taut_domain_ring_is_hole(domain, (size_t)r);
    return rings == of->ring_count && polygons == shape_polygons(of);
}

/* A simple ring turns left at its least vertex if it is counter-clockwise. */
static void orient(shape *of, const settings *s)
{
    for (int r = 0; r < of->ring_count; r++) {
        ring it = of->rings[r];
        point *points = of->points + it.first;
        int least = 0;
        for (int i = 1; i < it.count; i++)
            if (points[i].x < points[least].x ||
                (points[i].x == points[least].x && points[i].y < points[least].y))
                least = i;
        if ((turn_at(of, s, it, least) < 0) == it.is_hole)
            continue;
        for (int i = 1, j = it.count - 1; i < j; i++, j--) {
            point kept = points[i];
            points[i] = points[j];
            points[j] = kept;
        }
    }
}

static void keep_largest_polygon(shape *of)
{
    int best = 0, best_size = 0;
    for (int first = 0, end = 1; first < of->ring_count; first = end++) {
        int size = of->rings[first].count;
        for (; end < of->ring_count && of->rings[end].is_hole; end++)
            size += of->rings[end].count;
        if (size > best_size) {
            best = first;
            best_size = size;
        }
    }
    shape kept = {0};
    for (int r = best; r < of->ring_count && (r == best || of->rings[r].is_hole); r++)
        shape_add_ring(&kept, of, r);
    shape_clear(of);
    *of = kept;
}

/* The domain is made from the very rings that are sent, so that its messages name their edges. */
static bool settle_shape(trial *t, const settings *s, bool may_rebuild)
{
    if (!tidy(&t->shape, s, false) || (s->no_flat_vertices && !tidy(&t->shape, s, true)))
        return false;
    if (s->no_islands)
        keep_largest_polygon(&t->shape);
    orient(&t->shape, s);
    t->domain = validated(&t->shape, s->context);
    if (!t->domain || has_same_rings(&t->shape, t->domain))
        return t->domain != NULL;
    shape_clear(&t->shape);
    t->shape = shape_of_domain(t->domain);
    taut_domain_free(t->domain);
    t->domain = NULL;
    return may_rebuild && settle_shape(t, s, false);
}

bool trial_settle(trial *t, const settings *s)
{
    taut_domain_free(t->domain);
    t->domain = NULL;
    trial_transform(t, round_for, s);
    bool allowed = settle_shape(t, s, true) &&
                   !(s->no_pinches && taut_domain_count(t->domain, TAUT_COUNT_PINCHES) > 0);
    for (int i = 0; allowed && i < t->query_count; i++)
        allowed = trial_allows_query(t, s, &t->queries[i]);
    return allowed;
}

taut_place trial_place(const trial *t, const settings *s, point p)
{
    if (!is_finite(p))
        return TAUT_PLACE_OUTSIDE;
    taut_xy *xy = xy_of(s->context, p);
    taut_place place = taut_domain_locate(s->context, t->domain, xy);
    taut_xy_free(xy);
    return place;
}

bool trial_allows_end(const trial *t, const settings *s, point p)
{
    taut_place place = trial_place(t, s, p);
    return s->no_boundary_ends ? place == TAUT_PLACE_INTERIOR : place != TAUT_PLACE_OUTSIDE;
}

bool trial_allows_query(const trial *t, const settings *s, query *q)
{
    if (!is_on_domain(*q))
        return trial_allows_end(t, s, q->s) && trial_allows_end(t, s, q->t);
    q->s = q->t = t->shape.points[0];
    return q->kind == EVENTS_QUERY || taut_domain_count(t->domain, TAUT_COUNT_COMPONENTS) == 1;
}

taut_path *trial_path(const trial *t, const settings *s, point from, point to)
{
    taut_xy *start = xy_of(s->context, from), *end = xy_of(s->context, to);
    taut_path *path = NULL;
    if (taut_path_find(&path, s->context, t->domain, start, end) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    taut_xy_free(start);
    taut_xy_free(end);
    return path;
}

static bool misses(const shape *of, ring r, box window)
{
    box b = shape_box(&(shape){.points = of->points + r.first, .point_count = r.count});
    return b.high.x <= window.low.x || b.low.x >= window.high.x || b.high.y <= window.low.y ||
           b.low.y >= window.high.y;
}

/* Each polygon gets four holes that cover all but the window, and taut overlays them. */
shape shape_cropped(const shape *whole, const settings *s, box window)
{
    box all = shape_box(whole);
    box_include(&all, point_along(window.high, window.low, 2));
    box_include(&all, point_along(window.low, window.high, 2));
    const box masks[] = {{all.low, {window.low.x, all.high.y}},
                         {{window.high.x, all.low.y}, all.high},
                         {all.low, {all.high.x, window.low.y}},
                         {{all.low.x, window.high.y}, all.high}};
    shape masked = {0}, part = {0};
    bool outer_is_kept = false;
    for (int r = 0; r < whole->ring_count; r++) {
        ring it = whole->rings[r];
        bool kept = !misses(whole, it, window) && (outer_is_kept || !it.is_hole);
        outer_is_kept = it.is_hole ? outer_is_kept : kept;
        if (kept)
            shape_add_ring(&masked, whole, r);
        for (int i = 0; kept && !it.is_hole && i < COUNT_OF(masks); i++)
            shape_add_box(&masked, masks[i], true);
    }
    set_option(s, "overlap", "yes");
    taut_domain *domain = validated(&masked, s->context);
    set_option(s, "overlap", "no");
    if (domain)
        part = shape_of_domain(domain);
    taut_domain_free(domain);
    shape_clear(&masked);
    return part;
}

void put_query(FILE *out, query q)
{
    static const char *const cases[] = {"tree-b", "bb", "bp", "pb", "pp"};
    fprintf(out, "\"query\":\"%s\",", query_names[q.kind]);
    if (is_on_domain(q)) {
        fprintf(out, "\"case\":\"%s\"", cases[q.which]);
        return;
    }
    fputs("\"s\":", out);
    put_json_point(out, q.s);
    if (q.kind == FARTHEST_QUERY) {
        fprintf(out, ",\"targets\":\"%c\"", q.targets == TAUT_TARGETS_BOUNDARY ? 'b' : 'p');
        return;
    }
    fputs(",\"t\":", out);
    put_json_point(out, q.t);
}

void put_request(FILE *out, const trial *t)
{
    fputs("{\"domain\":", out);
    put_geojson(out, &t->shape);
    fputs(",\"queries\":[", out);
    for (int i = 0; i < t->query_count; i++) {
        fputs(i ? ",{" : "{", out);
        put_query(out, t->queries[i]);
        fputc('}', out);
    }
    fputs("]}\n", out);
}
