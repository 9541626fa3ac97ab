/* A decomposition of the boundary as text, JSON or a picture. */
#include "oracle/io/write/maps.h"

#include "exact/decimal.h"
#include "oracle/decomp/decomposition.h"

enum { CAUSE_KINDS = TAUT_CAUSE_FOUR_WAY + 1, SPARE_BITS = 96, LARGEST_SHOWN_DEGREE = 64 };

static const char *const case_names[] = {"tree-b", "bb", "bp"};
static const char *const cause_names[CAUSE_KINDS] = {
    "alignment", "vertex-tie", "extension-tie", "three-way", "extension-three-way", "four-way"};
static const char *const cause_inks[CAUSE_KINDS] = {"#8a9099", "#2b7bd1", "#3f9b35",
                                                    "#d2352b", "#e07f10", "#8e24aa"};

typedef struct {
    taut_text out;
    taut_context *context;
    const taut_domain *domain;
    slong bits; /* to which events are refined */
} writer;

static void add_rational(writer *w, const fmpq_t value)
{
    taut_real real = {0};
    taut_root_sum_add_rational(&real.sum, value);
    taut_add_json_real(&w->out, &real, w->context->options.digits);
    taut_real_clear(&real);
}

/* offset + scale ball, with bounds that are the ball's own, rounded outwards. */
static void add_ball(writer *w, const arb_t ball, const fmpq_t scale, const fmpq_t offset)
{
    if (fmpq_is_zero(scale)) {
        add_rational(w, offset);
        return;
    }
    fmpq_t ends[2], middle;
    fmpq_init(ends[0]);
    fmpq_init(ends[1]);
    fmpq_init(middle);
    bool rises = fmpq_sgn(scale) > 0;
    taut_ball_get_ends(ends[!rises], ends[rises], ball, w->bits + SPARE_BITS);
    for (int up = 0; up < 2; up++) {
        fmpq_mul(ends[up], ends[up], scale);
        fmpq_add(ends[up], ends[up], offset);
        fmpq_add(middle, middle, ends[up]);
    }
    fmpq_div_2exp(middle, middle, 1);
    taut_text_add(&w->out, "{\"approx\":");
    taut_rational_add_approx(&w->out,
                             fmpq_sgn(ends[0]) == fmpq_sgn(ends[1]) ? middle : &(fmpq){0, 1});
    for (int up = 0; up < 2; up++) {
        taut_decimal_round(ends[up], w->context->options.digits, up);
        taut_text_add(&w->out, up ? "\",\"hi\":\"" : ",\"lo\":\"");
        taut_decimal_add_exact(&w->out, ends[up]);
        fmpq_clear(ends[up]);
    }
    taut_text_add(&w->out, "\"}");
    fmpq_clear(middle);
}

/* The point offset + scale (x, y), or just offset if there are no balls. */
static void add_point(writer *w, const char *key, arb_srcptr x, arb_srcptr y, const taut_xy *scale,
                      const taut_xy *offset)
{
    taut_text_format(&w->out, ",\"%s\":{\"x\":", key);
    add_ball(w, x, x ? &scale->x : &(fmpq){0, 1}, &offset->x);
    taut_text_add(&w->out, ",\"y\":");
    add_ball(w, y, y ? &scale->y : &(fmpq){0, 1}, &offset->y);
    taut_text_add_char(&w->out, '}');
}

static void add_position(writer *w, const taut_track *track, const taut_zero *at)
{
    taut_xy start, along;
    arb_t ball;
    taut_xy_init(&start);
    taut_xy_init(&along);
    arb_init(ball);
    taut_zero_enclose(ball, at, w->bits + SPARE_BITS);
    bool rational = at->kind == TAUT_ZERO_RATIONAL;
    const fmpq zero = {0, 1}, one = {1, 1};
    taut_text_add(&w->out, ",\"at\":");
    add_ball(w, ball, rational ? &zero : &one, rational ? at->low : &zero);
    taut_track_xy(&start, track, rational ? at->low : &zero);
    taut_track_xy(&along, track, &one);
    fmpq_sub(&along.x, &along.x, &start.x);
    fmpq_sub(&along.y, &along.y, &start.y);
    add_point(w, "point", rational ? NULL : ball, rational ? NULL : ball, &along, &start);
    taut_xy_clear(&start);
    taut_xy_clear(&along);
    arb_clear(ball);
}

/* Where the three planes of a certificate are dependent, Cramer's rule gives no point. */
static void add_meeting(writer *w, const taut_certificate *c, const taut_zero *at)
{
    taut_xy place, unit;
    arb_ptr balls = _arb_vec_init(4);
    taut_xy_init(&place);
    taut_xy_init(&unit);
    taut_frame_leave(&place, &w->domain->frame, &c->place);
    if (taut_condition_paths(&c->condition) == 2) {
        add_point(w, "t", NULL, NULL, NULL, &place);
    } else {
        slong precision = w->bits + SPARE_BITS;
        taut_zero_enclose(balls + 3, at, precision);
        for (int i = 2; i >= 0; i--) {
            taut_function_in_balls(balls + i, NULL, &c->meeting[i], balls + 3, precision);
            if (i < 2)
                arb_div(balls + i, balls + i, balls + 2, precision);
        }
        fmpq_inv(&unit.x, &w->domain->frame.scale);
        taut_rational_scale(&unit.x, 2, c->shift);
        fmpq_set(&unit.y, &unit.x);
        if (arb_is_finite(balls) && arb_is_finite(balls + 1))
            add_point(w, "t", balls, balls + 1, &unit, &place);
        else
            taut_text_add(&w->out, ",\"t\":null");
    }
    taut_xy_clear(&place);
    taut_xy_clear(&unit);
    _arb_vec_clear(balls, 4);
}

static void add_vertices(writer *w, const int *vertices, int count)
{
    taut_xys points = {0};
    for (int i = 0; i < count; i++)
        taut_domain_vertex_xy(taut_xys_extend(&points), w->domain, vertices[i]);
    taut_add_json_xys(&w->out, &points);
    taut_xys_clear(&points);
}

static void add_cause(writer *w, const taut_certificate *c, const taut_zero *at)
{
    taut_text_format(&w->out, "{\"kind\":\"%s\"", cause_names[c->condition.kind]);
    if (c->condition.kind == TAUT_CAUSE_ALIGNMENT) {
        taut_text_add(&w->out, ",\"points\":");
        add_vertices(w, c->condition.lines[0], 2);
        taut_text_add_char(&w->out, '}');
        return;
    }
    add_meeting(w, c, at);
    for (int first = 0, end = 0; first < c->bends.count; first = ++end) {
        while (c->bends.at[end] >= 0)
            end++;
        taut_text_add(&w->out, first ? "," : ",\"paths\":[");
        add_vertices(w, c->bends.at + first, end - first);
    }
    taut_text_add(&w->out, "]}");
}

static void add_minimal_polynomial(writer *w, taut_zero *at)
{
    bool known = taut_zero_find_minimal(at, &w->context->kernel) &&
                 fmpz_poly_degree(at->minimal) <= LARGEST_SHOWN_DEGREE;
    taut_text_add(&w->out, known ? ",\"minpoly\":[" : ",\"minpoly\":null");
    for (slong i = 0; known && i < at->minimal->length; i++) {
        taut_decimal_add_integer(&w->out, at->minimal->coeffs + i);
        taut_text_add(&w->out, i + 1 < at->minimal->length ? "," : "]");
    }
}

static void add_event(writer *w, const taut_edge_decomposition *edge, int number, int index,
                      int cell)
{
    const taut_event *event = &edge->events.at[index];
    taut_zero_try_rational(event->at, &w->context->kernel);
    taut_zero_refine(event->at, &w->context->kernel, w->bits);
    taut_text_format(&w->out, "{\"edge\":%d", number);
    add_position(w, &edge->track, event->at);
    if (w->context->options.minpoly)
        add_minimal_polynomial(w, event->at);
    taut_text_format(&w->out, ",\"cells\":[%d,%d],\"causes\":[", cell, cell + 1);
    for (int i = 0; i < event->causes.count; i++) {
        taut_text_add(&w->out, i ? "," : "");
        add_cause(w, event->causes.at[i], event->at);
    }
    taut_text_add(&w->out, "]}");
}

static void add_cell(writer *w, const taut_edge_decomposition *edge, int number, int index)
{
    taut_xy sample;
    taut_xy_init(&sample);
    taut_track_xy(&sample, &edge->track, &edge->cells.at[index].sample);
    taut_text_format(&w->out, "{\"edge\":%d,\"sample\":", number);
    taut_add_json_xy(&w->out, &sample);
    taut_text_format(&w->out, ",\"signature\":\"%s\"}", edge->cells.at[index].signature);
    taut_xy_clear(&sample);
}

static void add_remark(taut_text *list, const char *kind, const char *key, int index)
{
    taut_text_format(list, "%s{\"kind\":\"%s\",\"%s\":%d}", list->size ? "," : "", kind, key,
                     index);
}

static void add_remarks(writer *w, const taut_decomposition *all)
{
    taut_text degeneracies = {0}, undecided = {0};
    for (int number = 0, events = 0; number < taut_edge_count(all->domain); number++) {
        const taut_edge_decomposition *edge = &all->edges[number];
        if (edge->cells.count == 0)
            add_remark(&undecided, "stopped", "edge", number);
        for (int i = 0; i < edge->events.count; i++, events++) {
            const taut_event *event = &edge->events.at[i];
            if (!event->is_proved)
                add_remark(&undecided, "unproved-event", "event", events);
            else if (event->is_touch || event->causes.count > 1)
                add_remark(&degeneracies, event->is_touch ? "touching-event" : "coincident-events",
                           "event", events);
        }
    }
    taut_text_format(&w->out, "],\"degeneracies\":[%s],\"undecided\":[%s]%s}\n",
                     taut_text_string(&degeneracies), taut_text_string(&undecided),
                     undecided.size ? ",\"partial\":true" : "");
    taut_text_clear(&degeneracies);
    taut_text_clear(&undecided);
}

static taut_status write_json(writer *w, const taut_sink *sink, const taut_decomposition *all)
{
    int edges = taut_edge_count(all->domain);
    taut_text_format(&w->out, "{\"case\":\"%s\",\"events\":[", case_names[all->which]);
    for (int number = 0, events = 0, cells = 0; number < edges;
         cells += all->edges[number++].cells.count) {
        for (int i = 0; i < all->edges[number].events.count; i++) {
            taut_text_add(&w->out, events++ ? "," : "");
            add_event(w, &all->edges[number], number, i, cells + i);
        }
        TAUT_TRY(taut_emit(sink, w->context, &w->out));
    }
    taut_text_add(&w->out, "],\"cells\":[");
    for (int number = 0, cells = 0; number < edges; number++) {
        for (int i = 0; i < all->edges[number].cells.count; i++) {
            taut_text_add(&w->out, cells++ ? "," : "");
            add_cell(w, &all->edges[number], number, i);
        }
        TAUT_TRY(taut_emit(sink, w->context, &w->out));
    }
    add_remarks(w, all);
    return TAUT_OK;
}

/* An event counts under the first kind among its causes. */
static int kind_of(const taut_event *event)
{
    int kind = TAUT_CAUSE_FOUR_WAY;
    for (int i = 0; i < event->causes.count; i++)
        kind = FLINT_MIN(kind, (int)event->causes.at[i]->condition.kind);
    return kind;
}

static void add_summary(taut_text *out, const taut_decomposition *all, const char *separator,
                        bool with_inks)
{
    static const char *const colours[CAUSE_KINDS] = {"grey", "blue",   "green",
                                                     "red",  "orange", "purple"};
    int kinds[CAUSE_KINDS] = {0}, events = 0, cells = 0;
    for (int number = 0; number < taut_edge_count(all->domain); number++) {
        cells += all->edges[number].cells.count;
        for (int i = 0; i < all->edges[number].events.count; i++, events++)
            kinds[kind_of(&all->edges[number].events.at[i])]++;
    }
    taut_text_format(out, "case %s%s%d cells%s%d events", case_names[all->which], separator, cells,
                     separator, events);
    for (int kind = 0, listed = 0; kind < CAUSE_KINDS; kind++)
        if (kinds[kind] > 0)
            taut_text_format(out, "%s%d %s%s%s", listed++ ? ", " : ": ", kinds[kind],
                             cause_names[kind], with_inks ? " in " : "",
                             with_inks ? colours[kind] : "");
    if (taut_decomposition_undecided(all) > 0)
        taut_text_format(out, "%s%zu undecided (partial)", separator,
                         taut_decomposition_undecided(all));
}

static void add_picture(taut_text *out, const taut_decomposition *all)
{
    taut_canvas canvas;
    taut_text caption = {0};
    taut_xy xy;
    taut_xy_init(&xy);
    taut_canvas_init(&canvas, all->domain);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, false);
    add_summary(&caption, all, "; ", true);
    taut_svg_begin(out, &canvas, 1, caption.at);
    for (int kind = 0; kind < CAUSE_KINDS; kind++)
        taut_text_format(out, "%s.%s{fill:%s}", kind ? "" : "<style>", cause_names[kind],
                         cause_inks[kind]);
    taut_text_add(out, "</style>\n");
    taut_svg_begin_panel(out, &canvas, 0, all->domain->name);
    for (int number = 0; number < taut_edge_count(all->domain); number++) {
        const taut_edge_decomposition *edge = &all->edges[number];
        for (int i = 0; i < edge->events.count; i++) {
            taut_track_xy(&xy, &edge->track, edge->events.at[i].at->low);
            taut_svg_mark(out, &canvas, &xy, cause_names[kind_of(&edge->events.at[i])]);
        }
    }
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
    taut_xy_clear(&xy);
}

taut_status taut_write_decomposition(const taut_sink *sink, taut_context *context,
                                     taut_decomposition *decomposition)
{
    TAUT_TRY(taut_require_format(sink, context, TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(SVG),
                                 "a decomposition"));
    writer w = {.context = context,
                .domain = decomposition->domain,
                .bits = 4L * context->options.digits + SPARE_BITS};
    if (sink->format == TAUT_FORMAT_JSON) {
        TAUT_TRY(write_json(&w, sink, decomposition));
    } else if (sink->format == TAUT_FORMAT_SVG) {
        add_picture(&w.out, decomposition);
    } else {
        add_summary(&w.out, decomposition, "\n", false);
        taut_text_add_char(&w.out, '\n');
    }
    TAUT_TRY(taut_emit(sink, context, &w.out));
    if (taut_decomposition_undecided(decomposition) > 0)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the decomposition is partial");
    return TAUT_OK;
}
