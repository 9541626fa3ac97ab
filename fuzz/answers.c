#include "fuzz/answers.h"

enum { ANSWER_DIGITS = 25, EVENT_DIGITS = 30 };

/* The points are rounded, and far from the origin by more than snapping forgives. So they are there
 * for the reader, under a key that taut check does not judge. */
static void put_farthest(FILE *out, const settings *s, const trial *t, query q)
{
    taut_xy *source = xy_of(s->context, q.s);
    taut_farthest *farthest = NULL;
    taut_real *x = NULL, *y = NULL;
    if (taut_farthest_find(&farthest, s->context, t->domain, source, q.targets) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    char *value = taut_real_lower(taut_farthest_value(farthest), ANSWER_DIGITS);
    fprintf(out, ",\"value\":%s,\"points\":", value);
    for (size_t i = 0; i < taut_farthest_count(farthest); i++) {
        taut_map_vertex_values(&x, &y, NULL, taut_farthest_map(farthest),
                               taut_farthest_vertex(farthest, i));
        fputc(i ? ',' : '[', out);
        put_json_point(out, (point){taut_real_to_double(x), taut_real_to_double(y)});
        taut_real_free(x);
        taut_real_free(y);
    }
    fputc(']', out);
    taut_string_free(value);
    taut_farthest_free(farthest);
    taut_xy_free(source);
}

static void put_optimum(FILE *out, const settings *s, const trial *t, query q)
{
    taut_pairs *pairs = NULL;
    if ((q.kind == CENTER_QUERY ? taut_center_find : taut_diameter_find)(
            &pairs, s->context, t->domain, q.which) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    if (taut_pairs_optimum(pairs)) {
        char *value = taut_real_lower(taut_pairs_optimum(pairs), ANSWER_DIGITS);
        fprintf(out, ",\"value\":%s", value);
        taut_string_free(value);
    }
    taut_pairs_free(pairs);
}

/* To enough digits for snapping, however far the domain is from the origin. */
static void put_events(FILE *out, const settings *s, const trial *t, query q)
{
    taut_decomposition *all = NULL;
    if (taut_decomposition_find(&all, s->context, t->domain, q.which) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    bool is_whole = taut_decomposition_count(all, TAUT_DECOMPOSITION_UNDECIDED) == 0;
    fputs(is_whole ? ",\"points\":[" : "", out);
    for (size_t i = 0; is_whole && i < taut_decomposition_count(all, TAUT_DECOMPOSITION_EVENTS);
         i++) {
        taut_real *xy[2] = {NULL, NULL};
        taut_decomposition_event_values(NULL, &xy[0], &xy[1], all, i);
        for (int axis = 0; axis < 2; axis++) {
            char *digits = taut_real_lower(xy[axis], EVENT_DIGITS);
            fprintf(out, axis ? ",%s]" : i ? ",[%s" : "[%s", digits);
            taut_string_free(digits);
            taut_real_free(xy[axis]);
        }
    }
    fputs(is_whole ? "]" : "", out);
    taut_decomposition_free(all);
}

void put_certified_answer(FILE *out, const settings *s, const trial *t, query q)
{
    if (q.kind == FARTHEST_QUERY || is_on_domain(q)) {
        (q.kind == FARTHEST_QUERY ? put_farthest
         : q.kind == EVENTS_QUERY ? put_events
                                  : put_optimum)(out, s, t, q);
        return;
    }
    taut_path *path = trial_path(t, s, q.s, q.t);
    if (q.kind == VISIBLE_QUERY) {
        fprintf(out, ",\"visible\":%s", taut_path_size(path) == 2 ? "true" : "false");
    } else if (!taut_path_length(path)) {
        fputs(",\"length\":null", out);
    } else {
        char *length = taut_real_lower(taut_path_length(path), ANSWER_DIGITS);
        char *ties = taut_path_ties_text(path);
        if (q.kind == ROOT_QUERY) {
            fputs(",\"root\":", out);
            put_json_point(out, point_of(taut_path_point(path, taut_path_size(path) - 2)));
        }
        fprintf(out, ",\"length\":%s,\"ties\":%s,\"path\":", length, ties);
        for (size_t i = 0; i < taut_path_size(path); i++) {
            fputc(i ? ',' : '[', out);
            put_json_point(out, point_of(taut_path_point(path, i)));
        }
        fputc(']', out);
        taut_string_free(length);
        taut_string_free(ties);
    }
    taut_path_free(path);
}
