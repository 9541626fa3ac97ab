/* A claim beside the right answer. */
#include "oracle/io/write/maps.h"

static void add_line_of_sight(taut_text *out, const taut_canvas *canvas, const taut_claim *claim,
                              const char *style)
{
    const taut_xy ends[2] = {claim->s, claim->t}; /* borrowed */
    taut_svg_polyline(out, canvas, ends, 2, style);
}

static void name_claim(taut_text *title, const taut_claim *claim)
{
    taut_text_add(title, "Claimed: ");
    if (claim->failure.size > 0) {
        taut_text_add(title, "nothing");
    } else if (claim->lists_answers && !claim->has_length) {
        taut_text_add(title, "a list");
    } else if (claim->kind == TAUT_QUERY_VISIBLE) {
        taut_text_add(title, claim->visible ? "visible" : "not visible");
    } else if (claim->kind == TAUT_QUERY_EVENTS) {
        taut_add_count(title, (size_t)claim->path.count, "event", "events");
    } else if (claim->has_length) {
        taut_rational_add_approx(title, &claim->length);
    } else {
        taut_text_add(title, claim->denies_path                   ? "no path"
                             : claim->has_path                    ? "this path"
                             : claim->has_root                    ? "this root"
                             : claim->kind == TAUT_QUERY_DIAMETER ? "this pair"
                                                                  : "this point");
    }
}

static void add_claim_panel(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    const char *style = verdict->outcome == TAUT_REFUTED ? "wrong" : "path";
    taut_text title = {0};
    name_claim(&title, claim);
    taut_svg_begin_panel(out, canvas, 0, title.at);
    taut_text_clear(&title);
    if (taut_claim_is_on_domain(claim)) {
        taut_svg_domain_claim(out, canvas, verdict);
        return;
    }
    if (claim->kind != TAUT_QUERY_VISIBLE) {
        taut_svg_user_obstruction(out, canvas, &verdict->user_obstruction);
        taut_svg_polyline(out, canvas, claim->path.at, claim->path.count, style);
    } else if (claim->visible) {
        add_line_of_sight(out, canvas, claim, style);
    }
    if (claim->has_root) {
        taut_svg_polyline(out, canvas, (taut_xy[]){claim->root, claim->t}, 2, style);
        taut_svg_mark(out, canvas, &claim->root, "fault");
    }
    if (claim->kind == TAUT_QUERY_FARTHEST && !claim->has_point)
        taut_svg_named_point(out, canvas, &claim->s, "s", false);
    else
        taut_svg_ends(out, canvas, &claim->s, &claim->t);
}

static void name_answer(taut_text *title, const taut_verdict *verdict)
{
    taut_text_add(title, verdict->outcome == TAUT_UNDECIDED ? "Undecided" : "Proved: ");
    if (verdict->pairs || verdict->decomposition)
        taut_add_domain_value(title, verdict);
    else if (verdict->farthest)
        taut_real_add_approx(title, &verdict->farthest->value);
    else if (verdict->shortest && taut_path_length(verdict->shortest))
        taut_real_add_approx(title, taut_path_length(verdict->shortest));
    else if (verdict->shortest)
        taut_text_add(title, "no path");
    else if (verdict->outcome != TAUT_UNDECIDED)
        taut_text_add(title, taut_verdict_is_blocked(verdict) ? "not visible" : "visible");
}

static void add_answer_panel(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    taut_text title = {0};
    name_answer(&title, verdict);
    taut_svg_begin_panel(out, canvas, 1, title.at);
    taut_text_clear(&title);
    if (taut_claim_is_on_domain(claim)) {
        taut_svg_domain_answer(out, canvas, verdict);
        return;
    }
    if (verdict->farthest) {
        taut_svg_farthest(out, canvas, verdict->farthest->map, verdict->farthest);
        taut_svg_named_point(out, canvas, &claim->s, "s", false);
        return;
    }
    if (verdict->shortest) {
        const taut_xys *points = &verdict->shortest->points;
        taut_svg_polyline(out, canvas, points->at, points->count, "path");
    } else if (verdict->outcome != TAUT_UNDECIDED) {
        taut_svg_user_obstruction(out, canvas, &verdict->user_obstruction);
        add_line_of_sight(out, canvas, claim, taut_verdict_is_blocked(verdict) ? "tie" : "path");
    }
    taut_svg_ends(out, canvas, &claim->s, &claim->t);
}

void taut_add_verdict_picture(taut_text *out, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    taut_canvas canvas;
    taut_canvas_init(&canvas, verdict->domain);
    if (!taut_claim_is_on_domain(claim) || claim->has_point) {
        taut_canvas_focus(&canvas, &claim->s);
        taut_canvas_focus(&canvas, &claim->t);
    }
    taut_canvas_focus_all(&canvas, &claim->path);
    if (verdict->shortest && taut_path_select(verdict->shortest, 0))
        taut_canvas_focus_all(&canvas, &verdict->shortest->points);
    if (claim->has_root)
        taut_canvas_focus(&canvas, &claim->root);
    taut_canvas_fit(&canvas, TAUT_TWO_PANELS,
                    !verdict->farthest && !taut_claim_is_on_domain(claim));

    taut_text caption = {0};
    char *explanation = taut_verdict_explanation(verdict);
    const char *reason = taut_verdict_reason(verdict);
    taut_add_text_row(&caption, verdict->claims, claim);
    taut_text_format(&caption, "%s%s%s.", reason ? reason : "", reason ? ": " : "", explanation);
    taut_svg_begin(out, &canvas, 2, caption.at);
    add_claim_panel(out, &canvas, verdict);
    taut_svg_end_panel(out);
    add_answer_panel(out, &canvas, verdict);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    free(explanation);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}
