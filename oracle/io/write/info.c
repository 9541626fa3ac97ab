/* What taut info says of a domain. */
#include "oracle/io/write/maps.h"

enum { WITNESSES_IN_TEXT = 3 };

/* The degeneracies that show at one vertex. */
typedef enum { PINCH, COLLINEAR, KINDS } degeneracy;

static const char *const kind_names[] = {"pinch", "collinear"};

/* The witness of a pinch is the vertex; of a straight wedge, that and its two neighbours. */
static bool find_witness(taut_xys *points, taut_kernel *kernel, const taut_domain *domain,
                         degeneracy kind, int vertex)
{
    const taut_vertex *here = &domain->vertices[vertex];
    bool found = kind == PINCH ? here->wedges > 1
                               : here->wide_wedge >= 0 &&
                                     taut_orient(kernel, taut_vertex_point(domain, here->before),
                                                 taut_vertex_point(domain, vertex),
                                                 taut_vertex_point(domain, here->after)) == 0;
    const int row[] = {here->before, vertex, here->after};
    taut_xys_clear(points);
    for (int i = 0; found && i < 3; i++)
        if (kind == COLLINEAR || i == 1)
            taut_domain_vertex_xy(taut_xys_extend(points), domain, row[i]);
    return found;
}

/* Leaves the list of degeneracies open, and returns its length. */
static int add_json(taut_text *out, taut_kernel *kernel, const taut_domain *domain)
{
    static const char *const keys[] = {"vertices", "edges", "holes", "components", "pinches"};
    taut_text_format(out, "{\"valid\":true,\"format\":\"%s\",\"bounded\":%s,\"pinch\":\"%s\"",
                     taut_input_format_names[domain->format], domain->unbounded ? "false" : "true",
                     domain->pinches_blocked ? "blocked" : "open");
    for (int i = 0; i < TAUT_COUNT_OF(keys); i++)
        taut_text_format(out, ",\"%s\":%zu", keys[i], taut_domain_count(domain, (taut_count)i));
    taut_xys points = {0};
    taut_frame_leave(taut_xys_extend(&points), &domain->frame, &domain->bounds.low);
    taut_frame_leave(taut_xys_extend(&points), &domain->frame, &domain->bounds.high);
    taut_text_add(out, ",\"bounds\":");
    taut_add_json_xys(out, &points);
    taut_text_add(out, ",\"degeneracies\":[");
    int count = 0;
    for (degeneracy kind = PINCH; kind < KINDS; kind++) {
        for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
            if (!find_witness(&points, kernel, domain, kind, vertex))
                continue;
            taut_text_format(out, "%s{\"kind\":\"%s\",\"points\":", count++ ? "," : "",
                             kind_names[kind]);
            taut_add_json_xys(out, &points);
            taut_text_add_char(out, '}');
        }
    }
    taut_xys_clear(&points);
    return count;
}

static void add_text_witnesses(taut_text *out, taut_kernel *kernel, const taut_domain *domain,
                               degeneracy kind)
{
    taut_text examples = {0};
    taut_xys points = {0};
    int count = 0;
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        if (find_witness(&points, kernel, domain, kind, vertex) && ++count <= WITNESSES_IN_TEXT) {
            taut_text_add(&examples, count == 1 ? ", at " : " ");
            taut_xy_add_brief(&examples, &points.at[points.count / 2]);
        }
    }
    taut_text_format(out, "%d%s%s\n", count, taut_text_string(&examples),
                     count > WITNESSES_IN_TEXT ? " ..." : "");
    taut_text_clear(&examples);
    taut_xys_clear(&points);
}

static void add_text(taut_text *out, taut_kernel *kernel, const taut_domain *domain)
{
    static const char *const labels[] = {"vertices", "edges", "holes", "components"};
    taut_text_format(out, "%s: a valid%s domain (%s), with pinches %s\n", domain->name,
                     domain->unbounded ? ", unbounded" : "",
                     taut_input_format_names[domain->format],
                     domain->pinches_blocked ? "blocked" : "open");
    for (int i = 0; i < TAUT_COUNT_OF(labels); i++)
        taut_text_format(out, "%-15s%zu\n", labels[i], taut_domain_count(domain, (taut_count)i));
    taut_text_add(out, "bounds         ");
    taut_frame_add_point(out, &domain->frame, &domain->bounds.low);
    taut_text_add(out, " to ");
    taut_frame_add_point(out, &domain->frame, &domain->bounds.high);
    taut_text_add(out, "\npinches        ");
    add_text_witnesses(out, kernel, domain, PINCH);
    taut_text_add(out, "flat vertices  ");
    add_text_witnesses(out, kernel, domain, COLLINEAR);
}

taut_status taut_write_info(const taut_sink *sink, taut_context *context, const taut_domain *domain)
{
    TAUT_CALL(context);
    TAUT_TRY(taut_require_format(sink, context, TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(SVG),
                                 "a domain's facts"));
    if (sink->format == TAUT_FORMAT_SVG)
        return taut_write_domain(sink, context, domain);
    bool tested = context->options.general_position;
    taut_position position = {0};
    taut_status status = tested ? taut_position_test(&position, context, domain) : TAUT_OK;
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_JSON) {
        int listed = add_json(&out, &context->kernel, domain);
        if (tested)
            taut_add_json_position(&out, context, domain, &position, listed);
        taut_text_add(&out, tested ? "" : "]}\n");
    } else {
        add_text(&out, &context->kernel, domain);
        if (tested)
            taut_add_text_position(&out, domain, &position);
    }
    taut_position_clear(&position);
    if (status == TAUT_BAD_INPUT)
        taut_text_clear(&out);
    TAUT_TRY(taut_emit(sink, context, &out));
    return status;
}
