/* The envelope's vertices, the diameter and the centre as text or JSON. */
#include "oracle/io/write/pairs.h"

#include "exact/decimal.h"

/* A result on its own can say that it is partial, so its lists may be cut short by a stop. */
typedef struct {
    const taut_options *options;
    const taut_stored_item *stored;
    bool may_cut, is_cut;
} writer;

static bool goes_on(writer *w)
{
    w->is_cut = w->is_cut || (w->may_cut && taut_should_stop());
    return !w->is_cut;
}

static bool shows_path(writer *w, const taut_entry *entry, uint64_t path)
{
    return path < taut_dag_ties(&entry->pair->dag) && path < (uint64_t)w->options->max_paths &&
           (path == 0 || goes_on(w));
}

/* A centre is written with all its farthest points. */
static bool shows_entry(writer *w, const taut_pairs *pairs, int index)
{
    return index < pairs->entries.count && (!taut_pairs_starts_source(pairs, index) || goes_on(w));
}

static void add_ties(taut_text *out, const taut_entry *entry)
{
    taut_decimal_add_integer(out, &TAUT_LAST(&entry->pair->dag.nodes).path_count);
}

static void add_json_paths(taut_text *out, writer *w, const taut_entry *entry)
{
    taut_text_add(out, ",\"ties\":");
    add_ties(out, entry);
    for (uint64_t path = 0; shows_path(w, entry, path); path++) {
        taut_xys bends = {0};
        taut_entry_bends(&bends, entry, path);
        taut_text_add(out, path ? "," : ",\"paths\":[");
        taut_add_json_xys(out, &bends);
        taut_xys_clear(&bends);
    }
    taut_text_add(out, "]}");
}

static void add_json_pair(taut_text *out, writer *w, const taut_entry *entry, bool with_distance)
{
    for (int end = 0; end < 2; end++) {
        taut_text_add(out, end ? ",\"t\":" : "{\"s\":");
        taut_add_json_point(out, &entry->ends[end], w->options->digits);
    }
    if (with_distance) {
        taut_real distance = {0};
        taut_pair_distance(&distance, entry->pair);
        taut_text_add(out, ",\"distance\":");
        taut_add_json_real(out, &distance, w->options->digits);
        taut_real_clear(&distance);
    }
    add_json_paths(out, w, entry);
}

static void add_json_edge(taut_text *out, writer *w, const taut_pairs *pairs, int index)
{
    const taut_envelope_edge *edge = &pairs->edges.all.at[index];
    taut_entry entry = taut_pairs_entry(pairs, taut_pairs_count(pairs) + (size_t)index);
    for (int end = 0; end < 2; end++)
        taut_frame_leave_point(&entry.ends[end], &pairs->space.domain->frame,
                               taut_entry_end(&entry, end));
    add_json_pair(out, w, &entry, true);
    taut_text_truncate(out, out->size - 1);
    taut_text_format(out, ",\"moves\":\"%c\",\"ends\":", edge->moves_s ? 's' : 't');
    for (int end = 0; end < 2; end++) {
        taut_text_add_char(out, end ? ',' : '[');
        taut_add_json_point(out, edge->has_end[end] ? &edge->ends[end] : NULL, w->options->digits);
        taut_real_point_clear(&entry.ends[end]);
    }
    taut_text_add(out, "]}");
}

/* A farthest point is a POINT with its paths as further members. */
static void add_json_farthest(taut_text *out, writer *w, const taut_pairs *pairs, int index)
{
    const taut_entry *entry = &pairs->entries.at[index];
    if (taut_pairs_starts_source(pairs, index)) {
        taut_text_add(out, "{\"s\":");
        taut_add_json_point(out, &entry->ends[0], w->options->digits);
        taut_text_add(out, ",\"farthest\":[");
    }
    taut_add_json_point(out, &entry->ends[1], w->options->digits);
    taut_text_truncate(out, out->size - 1);
    add_json_paths(out, w, entry);
    taut_text_add(out, taut_pairs_starts_source(pairs, index + 1) ? "]}" : "");
}

static void add_json_value(taut_text *out, const taut_pairs *pairs, int digits)
{
    if (!taut_pairs_are_partial(pairs)) {
        taut_add_json_real(out, &pairs->value, digits);
        return;
    }
    fmpq bounds[2] = {{0, 1}, {0, 1}};
    taut_pairs_get_bounds(&bounds[0], &bounds[1], pairs);
    taut_add_json_bounds(out, &bounds[0], &bounds[1], digits);
    fmpq_clear(&bounds[0]);
    fmpq_clear(&bounds[1]);
}

static void add_json_entry(taut_text *out, writer *w, const taut_pairs *pairs, int index)
{
    const taut_entry *entry = &pairs->entries.at[index];
    if (w->stored)
        taut_add_stored(out, w->stored[index].json);
    else if (pairs->kind == TAUT_OF_CENTER)
        add_json_farthest(out, w, pairs, index);
    else
        add_json_pair(out, w, entry, pairs->kind == TAUT_OF_ENVELOPE);
}

/* What is not proved optimal is kept out of the list of optima. */
static void add_pairs_members(taut_text *out, writer *w, const taut_pairs *pairs)
{
    static const char *const keys[] = {"vertices", "pairs", "centers"};
    bool is_optimum = pairs->kind != TAUT_OF_ENVELOPE;
    taut_text_format(out, "\"case\":\"%s\",", taut_case_names[pairs->which]);
    if (is_optimum) {
        taut_text_add(out, "\"value\":");
        add_json_value(out, pairs, w->options->digits);
    }
    taut_text_format(out, "%s\"%s\":[", is_optimum ? "," : "", keys[pairs->kind]);
    taut_text_add(out, is_optimum && taut_pairs_are_partial(pairs) ? "],\"best_so_far\":[" : "");
    for (int i = 0; shows_entry(w, pairs, i); i++) {
        taut_text_add(out, i ? "," : "");
        add_json_entry(out, w, pairs, i);
    }
    taut_text_add(out, is_optimum ? "" : "],\"edges\":[");
    for (int i = 0; i < pairs->edges.all.count && goes_on(w); i++) {
        taut_text_add(out, i ? "," : "");
        add_json_edge(out, w, pairs, i);
    }
    taut_text_add_char(out, ']');
}

static void add_json_near(taut_text *out, const char *key, const taut_frame *frame,
                          const double at[2])
{
    fmpq xy[2] = {{0, 1}, {0, 1}};
    for (int axis = 0; axis < 2; axis++) {
        taut_rational_set_double(&xy[axis], at[axis]);
        fmpq_div(&xy[axis], &xy[axis], &frame->scale);
        fmpq_add(&xy[axis], &xy[axis], axis ? &frame->origin.y : &frame->origin.x);
        taut_text_format(out, axis ? "," : ",\"%s\":[", key);
        taut_rational_add_approx(out, &xy[axis]);
        fmpq_clear(&xy[axis]);
    }
    taut_text_add_char(out, ']');
}

static void add_json_sample(taut_text *list, const char *kind, const taut_frame *frame,
                            const taut_approximate_pair *sample)
{
    taut_add_json_remark(list, kind, NULL, 0);
    taut_text_truncate(list, list->size - 1);
    add_json_near(list, "s", frame, sample->s);
    add_json_near(list, "t", frame, sample->t);
    taut_text_add_char(list, '}');
}

bool taut_entry_has_extra_paths(const taut_entry *entry)
{
    uint64_t needed = 1;
    for (int end = 0; end < 2; end++) {
        taut_place place = taut_site_place(entry->pair->dag.domain, &entry->pair->sites[end]);
        needed += place == TAUT_PLACE_INTERIOR ? 2 : place == TAUT_PLACE_EDGE;
    }
    return taut_dag_ties(&entry->pair->dag) > needed;
}

static bool is_slide_from(const taut_pairs *pairs, int slide, int entry)
{
    return slide >= 0 && slide < pairs->slides.count && pairs->slides.at[slide].from == entry;
}

static void add_json_slide(taut_text *list, const char *key, const taut_pairs *pairs,
                           taut_slide slide)
{
    taut_add_json_remark(list, "sliding", key, pairs->entries.at[slide.from].source);
    taut_text_truncate(list, list->size - 1);
    taut_text_format(list, ",\"to\":%d%s}", pairs->entries.at[slide.to].source,
                     slide.is_swapped ? ",\"swapped\":true" : "");
}

static void add_json_remarks(taut_text *out, const writer *w, const taut_pairs *pairs)
{
    static const char *const keys[] = {"vertex", "pair", "center"};
    const taut_frame *frame = &pairs->space.domain->frame;
    const char *key = keys[pairs->kind];
    taut_text degeneracies = {0}, undecided = {0};
    bool proved = !w->is_cut && (pairs->kind == TAUT_OF_ENVELOPE || !taut_pairs_are_partial(pairs));
    if (proved && pairs->kind != TAUT_OF_ENVELOPE && TAUT_LAST(&pairs->entries).source > 0)
        taut_add_json_remark(&degeneracies, "several-optima", NULL, 0);
    for (int i = 0; proved && i < pairs->entries.count; i++) {
        const taut_entry *entry = &pairs->entries.at[i];
        if (pairs->kind != TAUT_OF_CENTER &&
            (w->stored ? w->stored[i].has_extra_paths : taut_entry_has_extra_paths(entry)))
            taut_add_json_remark(&degeneracies, "extra-paths", key, entry->source);
        if (entry->is_limit)
            taut_add_json_remark(&degeneracies, "limit-at-pinch", key, entry->source);
        for (int k = entry->first_slide; is_slide_from(pairs, k, i); k++)
            add_json_slide(&degeneracies, key, pairs, pairs->slides.at[k]);
    }
    for (int i = 0; i < pairs->found.curve_samples.count; i++)
        add_json_sample(&degeneracies, "curve-of-ties", frame, &pairs->found.curve_samples.at[i]);
    if (pairs->is_stopped || w->is_cut)
        taut_add_json_remark(&undecided, "stopped", NULL, 0);
    for (int i = 0; i < pairs->found.undecided_boxes.count; i++)
        add_json_sample(&undecided, "unsettled", frame, &pairs->found.undecided_boxes.at[i]);
    taut_end_json_result(out, &degeneracies, &undecided);
}

static void add_text_value(taut_text *out, const taut_pairs *pairs, int digits)
{
    const char *label = pairs->kind == TAUT_OF_DIAMETER ? "diameter " : "radius   ";
    if (!taut_pairs_are_partial(pairs)) {
        taut_add_text_real(out, label, &pairs->value, digits);
        return;
    }
    fmpq bounds[2] = {{0, 1}, {0, 1}};
    taut_pairs_get_bounds(&bounds[0], &bounds[1], pairs);
    taut_text_add(out, label);
    for (int up = 0; up < 2; up++) {
        taut_decimal_round(&bounds[up], digits, up);
        taut_text_add(out, up ? " and " : "between ");
        taut_decimal_add_exact(out, &bounds[up]);
        fmpq_clear(&bounds[up]);
    }
    taut_text_add(out, pairs->entries.count ? "\nthe best so far:\n" : "\n");
}

static void add_text_slides(taut_text *out, const taut_pairs *pairs, int index)
{
    int first = pairs->entries.at[index].first_slide;
    for (int k = first; is_slide_from(pairs, k, index); k++) {
        taut_slide slide = pairs->slides.at[k];
        taut_text_add(out, k == first ? ", sliding to" : " and to");
        for (int end = 0; end < (pairs->kind == TAUT_OF_CENTER ? 1 : 2); end++) {
            taut_text_add_char(out, ' ');
            taut_real_point_add_approx(out,
                                       &pairs->entries.at[slide.to].ends[end ^ slide.is_swapped]);
        }
    }
}

static void add_text_entry(taut_text *out, writer *w, const taut_pairs *pairs, int index)
{
    static const char *const labels[] = {"vertex   ", "pair     ", "centre   "};
    const taut_entry *entry = &pairs->entries.at[index];
    bool is_center = pairs->kind == TAUT_OF_CENTER;
    if (w->stored) {
        taut_add_stored(out, w->stored[index].text);
        return;
    }
    if (taut_pairs_starts_source(pairs, index)) {
        taut_text_add(out, labels[pairs->kind]);
        taut_real_point_add_approx(out, &entry->ends[0]);
    }
    if (is_center)
        add_text_slides(out, pairs, index);
    taut_text_add(out, !is_center                               ? " "
                       : taut_pairs_starts_source(pairs, index) ? "\n  farthest "
                                                                : "  farthest ");
    taut_real_point_add_approx(out, &entry->ends[1]);
    taut_text_add(out, ", ");
    add_ties(out, entry);
    taut_text_add(out, taut_dag_ties(&entry->pair->dag) == 1 ? " path" : " paths");
    taut_text_add(out, entry->is_limit ? ", as a limit at a blocked pinch" : "");
    if (!is_center)
        add_text_slides(out, pairs, index);
    taut_text_add_char(out, '\n');
    for (uint64_t path = 0; w->options->all && shows_path(w, entry, path); path++) {
        taut_xys bends = {0};
        taut_entry_bends(&bends, entry, path);
        taut_text_add(out, bends.count ? "    through" : "    straight");
        taut_add_text_xys(out, &bends);
        taut_text_add_char(out, '\n');
        taut_xys_clear(&bends);
    }
}

static void add_text(taut_text *out, writer *w, const taut_pairs *pairs)
{
    taut_text_format(out, "case     %s\n", taut_case_names[pairs->which]);
    if (pairs->kind == TAUT_OF_ENVELOPE) {
        taut_add_count(out, (size_t)pairs->entries.count, "vertex", "vertices");
        if (taut_case_is_plane(pairs->which)) {
            taut_text_add(out, " and ");
            taut_add_count(out, taut_pairs_edge_count(pairs), "edge", "edges");
        }
        taut_text_add_char(out, '\n');
    } else {
        add_text_value(out, pairs, w->options->digits);
    }
    for (int i = 0; shows_entry(w, pairs, i); i++)
        add_text_entry(out, w, pairs, i);
    if (taut_pairs_are_partial(pairs) || w->is_cut)
        taut_text_format(out, "%zu undecided (partial)\n",
                         taut_pairs_undecided(pairs) + (w->is_cut && !pairs->is_stopped));
}

void taut_add_json_entry(taut_text *out, const taut_options *options, const taut_pairs *pairs,
                         int index)
{
    add_json_entry(out, &(writer){.options = options}, pairs, index);
}

void taut_add_text_entry(taut_text *out, const taut_options *options, const taut_pairs *pairs,
                         int index)
{
    add_text_entry(out, &(writer){.options = options}, pairs, index);
}

void taut_add_pairs_members(taut_text *out, const taut_options *options, const taut_pairs *pairs)
{
    add_pairs_members(out, &(writer){.options = options}, pairs);
}

static taut_status listing_status(taut_context *context, const taut_pairs *pairs,
                                  const taut_stored_item *stored, bool lists_paths)
{
    if (taut_pairs_are_partial(pairs))
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the result is partial");
    bool is_cut = false;
    for (int i = 0; lists_paths && i < pairs->entries.count; i++) {
        uint64_t ties = stored ? stored[i].ties : taut_entry_ties(&pairs->entries.at[i]);
        is_cut = is_cut || ties > (uint64_t)context->options.max_paths;
    }
    if (is_cut)
        taut_note(context, "only the first %d paths of a pair are listed; see --max-paths",
                  context->options.max_paths);
    return TAUT_OK;
}

taut_status taut_require_pairs_format(const taut_sink *sink, taut_context *context)
{
    return taut_require_format(sink, context, TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(SVG),
                               "a list of pairs");
}

taut_status taut_write_whole_pairs(const taut_sink *sink, taut_context *context,
                                   const taut_pairs *pairs, const taut_stored_item *stored)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_pairs_format(sink, context));
    taut_text out = {0};
    writer w = {.options = &context->options, .stored = stored, .may_cut = true};
    if (sink->format == TAUT_FORMAT_JSON) {
        taut_text_add_char(&out, '{');
        add_pairs_members(&out, &w, pairs);
        add_json_remarks(&out, &w, pairs);
    } else if (sink->format == TAUT_FORMAT_SVG) {
        w.is_cut = !taut_add_pairs_picture(&out, pairs);
    } else {
        add_text(&out, &w, pairs);
    }
    TAUT_TRY(taut_emit(sink, context, &out));
    if (w.is_cut)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: stopped before all was written");
    return listing_status(context, pairs, stored,
                          sink->format == TAUT_FORMAT_JSON || context->options.all);
}
