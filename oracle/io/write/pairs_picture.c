/* Pairs with their shortest paths. */
#include "oracle/io/write/pairs.h"

#include "oracle/domain/component.h"
#include "oracle/io/write/subdivision.h"

enum { MOST_DRAWN_PATHS = 32, MOST_NAMED = 8 };

static bool goes_on(bool may_cut)
{
    return !may_cut || !taut_should_stop();
}

static void add_paths(taut_text *out, const taut_canvas *canvas, const taut_entry *entry,
                      const char *style)
{
    uint64_t count = FLINT_MIN(taut_dag_ties(&entry->pair->dag), MOST_DRAWN_PATHS);
    for (uint64_t path = 0; path < count; path++) {
        taut_xys points = {0};
        taut_xy_set_near(taut_xys_extend(&points), &entry->ends[0]);
        taut_entry_bends(&points, entry, path);
        taut_xy_set_near(taut_xys_extend(&points), &entry->ends[1]);
        taut_svg_polyline(out, canvas, points.at, points.count, style);
        taut_xys_clear(&points);
    }
}

static void add_edges(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs,
                      bool may_cut)
{
    const taut_subdivision *subdivision = pairs->edges.subdivision;
    bool *is_drawn = TAUT_NEW(bool, subdivision->curves.count);
    taut_text_add(out, "<path fill=\"none\" stroke=\"#2b7bd1\" stroke-width=\".8\" d=\"");
    for (int i = 0; i < pairs->edges.all.count && goes_on(may_cut); i++) {
        const taut_ints *curves = &pairs->edges.all.at[i].curves;
        for (int j = 0; j < curves->count; j++) {
            if (!is_drawn[curves->at[j]])
                taut_svg_curve(out, canvas, subdivision, &subdivision->curves.at[curves->at[j]]);
            is_drawn[curves->at[j]] = true;
        }
    }
    taut_text_add(out, "\"/>\n");
    free(is_drawn);
}

/* The first optimum's paths stand out. An envelope has too many to draw. */
static void add_pairs(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs,
                      bool may_cut)
{
    const taut_entry *entries = pairs->entries.at;
    bool is_optimum = pairs->kind != TAUT_OF_ENVELOPE;
    for (int i = pairs->entries.count - 1; is_optimum && i >= 0 && goes_on(may_cut); i--)
        add_paths(out, canvas, &entries[i], entries[i].source == 0 ? "path" : "tie");
    if (pairs->edges.subdivision)
        add_edges(out, canvas, pairs, may_cut);
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < 2 * pairs->entries.count && goes_on(may_cut); i++) {
        int index = i % pairs->entries.count, end = i < pairs->entries.count;
        taut_xy_set_near(&xy, &entries[index].ends[end]);
        if (is_optimum && !end && entries[index].source < MOST_NAMED)
            taut_svg_named_point(out, canvas, &xy, pairs->kind == TAUT_OF_CENTER ? "c" : "s",
                                 false);
        else
            taut_svg_mark(out, canvas, &xy, end ? "far" : "seen");
    }
    taut_xy_clear(&xy);
}

void taut_svg_pairs(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs)
{
    add_pairs(out, canvas, pairs, false);
}

static void add_caption(taut_text *caption, const taut_pairs *pairs)
{
    static const char *const names[] = {"Vertices of the lower envelope", "Geodesic diameter",
                                        "Geodesic centre"};
    taut_text_format(caption, "%s, case %s", names[pairs->kind], taut_case_names[pairs->which]);
    if (taut_pairs_optimum(pairs)) {
        taut_text_add(caption, pairs->kind == TAUT_OF_CENTER ? ": radius " : ": ");
        taut_real_add_approx(caption, &pairs->value);
    }
    taut_text_add(caption, taut_pairs_are_partial(pairs) ? ", undecided. So far " : ". ");
    size_t count = pairs->entries.count ? (size_t)TAUT_LAST(&pairs->entries).source + 1 : 0;
    if (pairs->kind == TAUT_OF_CENTER)
        taut_add_count(caption, count, "centre", "centres");
    else
        taut_add_count(caption, count, "pair", "pairs");
    taut_text_add(caption,
                  pairs->kind == TAUT_OF_CENTER ? "; farthest points purple." : "; t is purple.");
    if (pairs->edges.subdivision)
        taut_text_add(caption, " Along the blue curves, s moves on an edge of the envelope.");
}

bool taut_add_pairs_picture(taut_text *out, const taut_pairs *pairs)
{
    const taut_domain *domain = pairs->space.domain;
    taut_canvas canvas;
    taut_text caption = {0};
    taut_canvas_init(&canvas, domain);
    for (int edge = 0; edge < taut_edge_count(domain); edge++)
        if (taut_edge_is_in(domain, edge, pairs->component))
            taut_canvas_focus_vertex(&canvas, taut_edge_from(domain, edge));
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, true);
    taut_text drawn = {0};
    add_pairs(&drawn, &canvas, pairs, true);
    bool is_whole = !taut_should_stop();
    add_caption(&caption, pairs);
    taut_text_add(&caption, is_whole ? "" : " Stopped before all were drawn.");
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, domain->name);
    taut_text_add(out, taut_text_string(&drawn));
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_text_clear(&drawn);
    taut_canvas_clear(&canvas);
    return is_whole;
}
