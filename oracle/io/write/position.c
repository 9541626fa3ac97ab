/* The test of general position, as a part of what taut info says. */
#include "oracle/io/write/maps.h"

static const int assumptions[] = {1, 4, 5};

static taut_finding finding_of(const taut_position *position, int index)
{
    return (taut_finding[]){position->low_degree, position->unique_paths,
                            position->no_collinear}[index];
}

static void list_vertices(taut_xys *points, const taut_domain *domain, const int *vertices,
                          int count)
{
    for (int i = 0; i < count; i++)
        taut_domain_vertex_xy(taut_xys_extend(points), domain, vertices[i]);
}

static void add_json_failure(taut_text *out, taut_context *context, const taut_domain *domain,
                             const taut_position *position, int index)
{
    static const char *const kinds[] = {"high-degree", "tied-paths", "collinear"};
    taut_text_format(out, "{\"kind\":\"%s\",\"assumption\":%d,", kinds[index], assumptions[index]);
    taut_xys points = {0};
    taut_path *path = NULL;
    if (index == 0) {
        taut_map_point point;
        taut_map_point_init(&point, position->crowded_map, position->crowded_vertex);
        taut_text_add(out, "\"s\":");
        taut_add_json_xy(out, &position->crowded_map->s);
        taut_text_format(out, ",\"degree\":%d,\"point\":",
                         position->crowded_map->vertices.at[position->crowded_vertex].degree);
        taut_add_json_point(out, &point, context->options.digits);
        taut_map_point_clear(&point);
    } else {
        list_vertices(&points, domain, index == 1 ? position->tied : position->collinear,
                      index + 1);
        taut_text_add(out, "\"points\":");
        taut_add_json_xys(out, &points);
    }
    if (index == 1 &&
        taut_path_find(&path, context, domain, &points.at[0], &points.at[1]) == TAUT_OK) {
        for (uint64_t tie = 0; tie < 2 && taut_path_select(path, tie); tie++) {
            taut_text_add(out, tie ? "," : ",\"paths\":[");
            taut_add_json_xys(out, &path->points);
        }
        taut_text_add_char(out, ']');
    }
    taut_text_add_char(out, '}');
    taut_path_free(path);
    taut_xys_clear(&points);
}

void taut_add_json_position(taut_text *out, taut_context *context, const taut_domain *domain,
                            const taut_position *position, int listed)
{
    static const char *const findings[] = {"null", "true", "false"};
    bool partial = false;
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++) {
        partial |= finding_of(position, i) == TAUT_NOT_KNOWN;
        if (finding_of(position, i) == TAUT_FAILS) {
            taut_text_add(out, listed++ ? "," : "");
            add_json_failure(out, context, domain, position, i);
        }
    }
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++)
        taut_text_format(out, "%s\"%d\":%s", i ? "," : "],\"assumptions\":{", assumptions[i],
                         findings[finding_of(position, i)]);
    taut_text_add(out, partial ? "},\"partial\":true}\n" : "}}\n");
}

void taut_add_text_position(taut_text *out, const taut_domain *domain,
                            const taut_position *position)
{
    static const char *const claims[] = {"no map of a vertex has a vertex of degree above 3",
                                         "one shortest path joins each two vertices",
                                         "no three vertices are collinear"};
    static const char *const findings[] = {"undecided", "holds", "fails"};
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++) {
        taut_text_format(out, "assumption %d   %s (%s)", assumptions[i],
                         findings[finding_of(position, i)], claims[i]);
        taut_xys points = {0};
        if (finding_of(position, i) == TAUT_FAILS && i == 0) {
            taut_text_add(out, ": the map of ");
            taut_xy_add_brief(out, &position->crowded_map->s);
            taut_text_add(out, " at ");
            taut_map_add_vertex(out, position->crowded_map, position->crowded_vertex);
        } else if (finding_of(position, i) == TAUT_FAILS) {
            list_vertices(&points, domain, i == 1 ? position->tied : position->collinear, i + 1);
            taut_text_add_char(out, ':');
            taut_add_text_xys(out, &points);
        }
        taut_text_add_char(out, '\n');
        taut_xys_clear(&points);
    }
}
