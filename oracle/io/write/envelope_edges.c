/* The edges of the lower envelope. */
#include "oracle/io/write/pairs.h"

#include "oracle/io/write/subdivision.h"

static void add_source(taut_text *out, const taut_domain *domain, const taut_point *s, int digits)
{
    taut_real_point point = {0};
    if (s)
        taut_frame_leave_point(&point, &domain->frame, s);
    taut_add_json_point(out, s ? &point : NULL, digits);
    taut_real_point_clear(&point);
}

static void add_target(taut_text *out, const taut_map *map, int vertex, bool with_distance,
                       int digits)
{
    taut_map_point point;
    taut_map_point_init(&point, map, vertex);
    taut_add_json_point(out, &point.at, digits);
    if (with_distance) {
        taut_text_add(out, ",\"distance\":");
        taut_add_json_real(out, &point.distance, digits);
    }
    taut_map_point_clear(&point);
}

void taut_add_json_envelope_edge(taut_text *out, const taut_pairs *pairs,
                                 const taut_envelope_edge *edge, int digits)
{
    const taut_domain *domain = pairs->atlas.domain;
    const taut_map *map = edge->map;
    taut_text_format(out, "{\"moves\":\"%c\",\"s\":", edge->moves_s ? 's' : 't');
    add_source(out, domain, &map->tree.source, digits);
    taut_text_add(out, ",\"t\":");
    add_target(out, map, taut_envelope_edge_target(edge), true, digits);
    for (int end = 0; end < 2; end++) {
        int vertex = edge->ends[end];
        taut_text_add(out, end ? "," : ",\"ends\":[");
        if (edge->moves_s)
            add_source(out, domain,
                       vertex < 0 ? NULL
                                  : pairs->edges.plane->vertices.at[vertex].plot->junction->s.at,
                       digits);
        else
            add_target(out, map, taut_side_start(map, 2 * edge->target + end), false, digits);
    }
    taut_ints bends = {0};
    for (int i = 0; i < edge->paths.count; i++) {
        taut_envelope_edge_bends(&bends, &pairs->atlas, edge->paths.at[i]);
        taut_text_add(out, i ? "," : "],\"paths\":[");
        taut_add_json_vertices(out, domain, bends.at, bends.count);
    }
    taut_text_add(out, "]}");
    TAUT_RELEASE(&bends);
}

void taut_svg_envelope_edges(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs)
{
    const taut_subdivision *plane = pairs->edges.plane;
    bool *is_drawn = TAUT_NEW(bool, plane->curves.count);
    taut_text_add(out, "<path fill=\"none\" stroke=\"#2b7bd1\" stroke-width=\".8\" d=\"");
    for (int i = 0; i < pairs->edges.all.count; i++) {
        const taut_ints *curves = &pairs->edges.all.at[i].curves;
        for (int j = 0; j < curves->count; j++) {
            if (!is_drawn[curves->at[j]])
                taut_svg_curve(out, canvas, plane, &plane->curves.at[curves->at[j]]);
            is_drawn[curves->at[j]] = true;
        }
    }
    taut_text_add(out, "\"/>\n");
    free(is_drawn);
}
