/* The shortlists' bytes. They name their triangles by corners, so a file does not depend on how the
 * domain is triangulated: a triangle that the reader lacks only goes unused. */
#include "oracle/decomposition/decomposition.h"
#include "oracle/index/index.h"

static bool is_in_domain(const taut_domain *domain, int half_edge)
{
    return domain->triangulation.at[half_edge].wedge >= 0;
}

static void write_list(taut_text *bytes, const taut_shortlists *lists, int triangle,
                       const int *numbers)
{
    taut_put_number(bytes, (uint64_t)(lists->starts[triangle + 1] - lists->starts[triangle]));
    for (int i = lists->starts[triangle]; i < lists->starts[triangle + 1]; i++) {
        const taut_shortlist_entry *it = &lists->all.at[i];
        const int fields[] = {it->first, it->last, it->right, it->left, numbers[it->dag_node]};
        for (int j = 0; j < TAUT_COUNT_OF(fields); j++)
            taut_put_number(bytes, (uint64_t)fields[j]);
    }
}

void taut_shortlists_write(taut_text *bytes, const taut_shortlists *lists,
                           const taut_domain *domain, const int *numbers)
{
    bool has_any = false;
    uint64_t triangles = 0;
    for (int edge = 0; edge < taut_edge_count(domain); edge++)
        has_any = has_any || lists[edge].starts;
    for (int i = 0; has_any && i < taut_triangle_count(domain); i++)
        triangles += is_in_domain(domain, 3 * i);
    taut_put_number(bytes, triangles);
    for (int h = 0; has_any && h < domain->triangulation.count; h++)
        if (is_in_domain(domain, h))
            taut_put_number(bytes, (uint64_t)domain->triangulation.at[h].origin);
    for (int edge = 0; has_any && edge < taut_edge_count(domain); edge++) {
        taut_put_number(bytes, (uint64_t)lists[edge].intervals.count);
        for (int i = 0; i < lists[edge].intervals.count; i++) {
            taut_put_double(bytes, lists[edge].intervals.at[i].low);
            taut_put_double(bytes, lists[edge].intervals.at[i].high);
        }
        for (int i = 0; lists[edge].starts && i < taut_triangle_count(domain); i++)
            if (is_in_domain(domain, 3 * i))
                write_list(bytes, &lists[edge], i, numbers);
    }
}

static void read_triangle(taut_index *index, taut_reader *in, int list)
{
    const taut_half_edge *half_edges = index->domain->triangulation.at;
    int corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = taut_get_below(in, taut_vertex_count(index->domain));
    int first = index->domain->vertices[corners[0]].half_edge, h = first;
    do {
        if (half_edges[taut_next(h)].origin == corners[1] &&
            half_edges[taut_previous(h)].origin == corners[2])
            index->list_of[h / 3] = list;
    } while ((h = taut_rotate(half_edges, h)) != first);
}

static void read_list(taut_shortlists *lists, const taut_index *index, taut_reader *in,
                      const taut_ints *positions)
{
    const int limits[] = {FLINT_MIN(lists->intervals.count, UINT16_MAX),
                          FLINT_MIN(taut_vertex_count(index->domain), UINT16_MAX)};
    for (int count = taut_get_below(in, TAUT_LONGEST_SHORTLIST + 1); count > 0; count--) {
        uint16_t fields[4];
        for (int i = 0; i < 4; i++)
            fields[i] = (uint16_t)taut_get_below(in, limits[i / 2]);
        int dag_node = positions->at[taut_get_below(in, positions->count)];
        in->has_failed = in->has_failed || index->words.at[dag_node] != TAUT_RECORD_DAG_NODE;
        TAUT_PUSH(&lists->all,
                  (taut_shortlist_entry){fields[0], fields[1], fields[2], fields[3], dag_node});
    }
}

/* Converts the map intervals from parameters to a coordinate. Rounding only shortens them. */
static void read_intervals(taut_shortlists *lists, taut_reader *in, taut_source_edge source_edge)
{
    lists->axis = fabs(source_edge.to->y - source_edge.from->y) >
                  fabs(source_edge.to->x - source_edge.from->x);
    taut_ball start = taut_point_ball(source_edge.from, lists->axis),
              end = taut_point_ball(source_edge.to, lists->axis);
    lists->sense = end.middle > start.middle ? 1 : -1;
    for (int count = taut_get_count(in); count > 0; count--) {
        double ends[2];
        for (int i = 0; i < 2; i++) {
            taut_ball at =
                taut_ball_add(start, taut_ball_multiply(taut_ball_subtract(end, start),
                                                        (taut_ball){taut_get_double(in), 0}));
            at.middle *= lists->sense;
            ends[i] = i ? taut_below(at.middle - at.radius) : taut_above(at.middle + at.radius);
        }
        TAUT_PUSH(&lists->intervals, (taut_interval){ends[0], ends[1]});
    }
}

bool taut_shortlists_read(taut_index *index, taut_reader *in, const taut_ints *positions)
{
    int triangles = taut_get_count(in);
    if (triangles == 0)
        return !in->has_failed;
    index->lists = TAUT_NEW(taut_shortlists, index->edges);
    index->list_of = taut_filled(taut_triangle_count(index->domain), -1);
    for (int i = 0; i < triangles; i++)
        read_triangle(index, in, i);
    for (int edge = 0; edge < index->edges; edge++) {
        taut_shortlists *lists = &index->lists[edge];
        read_intervals(lists, in, taut_source_edge_of(index->domain, edge));
        if (lists->intervals.count == 0)
            continue;
        lists->starts = TAUT_NEW(int, triangles + 1);
        TAUT_RESERVE(&lists->all, 1);
        for (int i = 0; i < triangles; i++) {
            read_list(lists, index, in, positions);
            lists->starts[i + 1] = lists->all.count;
        }
    }
    return !in->has_failed;
}
