/* The test of general position, as a part of what taut info says. */
#include "oracle/io/write/maps.h"

static const int assumptions[] = {1, 2, 3, 4, 5};

enum { TIED_PATHS = 3 }; /* its index; those before it are on degrees */

static taut_assumption_status status_of(const taut_position *position, int index)
{
    return (taut_assumption_status[]){position->degree_witnesses[0].status,
                                      position->degree_witnesses[1].status,
                                      position->degree_witnesses[2].status, position->unique_paths,
                                      position->no_collinear}[index];
}

static void list_vertices(taut_xys *points, const taut_domain *domain, const int *vertices,
                          int count)
{
    for (int i = 0; i < count; i++)
        taut_domain_vertex_xy(taut_xys_extend(points), domain, vertices[i]);
}

static void add_json_degree_witness(taut_text *out, const taut_degree_witness *degree_witness,
                                    bool of_vertex, int digits)
{
    taut_text_add(out, "\"s\":");
    if (of_vertex)
        taut_add_json_xy(out, &degree_witness->map->s);
    else
        taut_add_json_point(out, &degree_witness->s, digits);
    taut_text_format(out, ",\"degree\":%d,\"point\":", degree_witness->degree);
    taut_add_json_point(out, &degree_witness->point, digits);
}

static void add_json_failure(taut_text *out, taut_context *context, const taut_domain *domain,
                             const taut_position *position, int index)
{
    static const char *const kinds[] = {"high-degree", "high-degree", "high-degree", "tied-paths",
                                        "collinear"};
    taut_text_format(out, "{\"kind\":\"%s\",\"assumption\":%d,", kinds[index], assumptions[index]);
    taut_xys points = {0};
    taut_path *path = NULL;
    if (index < TIED_PATHS) {
        add_json_degree_witness(out, &position->degree_witnesses[index], index == 0,
                                context->options.digits);
    } else {
        list_vertices(&points, domain, index == TIED_PATHS ? position->tied : position->collinear,
                      index - 1);
        taut_text_add(out, "\"points\":");
        taut_add_json_xys(out, &points);
    }
    if (index == TIED_PATHS &&
        taut_path_by_search(&path, context, domain, &points.at[0], &points.at[1]) == TAUT_OK) {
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
    static const char *const words[] = {"null", "true", "false"};
    bool partial = false;
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++) {
        partial |= status_of(position, i) == TAUT_NOT_KNOWN;
        if (status_of(position, i) == TAUT_FAILS) {
            taut_text_add(out, listed++ ? "," : "");
            add_json_failure(out, context, domain, position, i);
        }
    }
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++)
        taut_text_format(out, "%s\"%d\":%s", i ? "," : "],\"assumptions\":{", assumptions[i],
                         words[status_of(position, i)]);
    taut_text_add(out, partial ? "},\"partial\":true}\n" : "}}\n");
}

void taut_add_text_position(taut_text *out, const taut_domain *domain,
                            const taut_position *position)
{
    static const char *const claims[] = {"no map of a vertex has a vertex of degree above 3",
                                         "no map of a point of the boundary has one above 4",
                                         "no map of an inner point has one above 5",
                                         "one shortest path joins each two vertices",
                                         "no three vertices are collinear"};
    static const char *const words[] = {"undecided", "holds", "fails"};
    for (int i = 0; i < TAUT_COUNT_OF(assumptions); i++) {
        taut_text_format(out, "assumption %d   %s (%s)", assumptions[i],
                         words[status_of(position, i)], claims[i]);
        taut_xys points = {0};
        if (status_of(position, i) == TAUT_FAILS && i < TIED_PATHS) {
            taut_text_add(out, ": the map of ");
            taut_real_point_add_approx(out, &position->degree_witnesses[i].s);
            taut_text_add(out, " at ");
            taut_real_point_add_approx(out, &position->degree_witnesses[i].point);
        } else if (status_of(position, i) == TAUT_FAILS) {
            list_vertices(&points, domain, i == TIED_PATHS ? position->tied : position->collinear,
                          i - 1);
            taut_text_add_char(out, ':');
            taut_add_text_xys(out, &points);
        }
        taut_text_add_char(out, '\n');
        taut_xys_clear(&points);
    }
}
