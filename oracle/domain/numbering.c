/* The numbers by which users know edges and vertices. */
#include "oracle/domain/domain.h"

#include "exact/support/sort.h"
#include "oracle/base/bytes.h"

/* The end at which the file starts the edge, or the other. */
static int end_of(const taut_segment *edge, bool last)
{
    return edge->reversed == last ? edge->from : edge->to;
}

/* The obstacle edges on one side of the outline follow its direction, along which the vertices'
 * indices either all rise or all fall. */
static int by_file_order(void *data, int a, int b)
{
    const taut_segment *first = (const taut_segment *)data + a,
                       *second = (const taut_segment *)data + b;
    if (first->side != second->side)
        return (unsigned)first->side < (unsigned)second->side ? -1 : 1;
    int order = end_of(first, false) - end_of(second, false);
    return end_of(first, false) < end_of(first, true) ? order : -order;
}

void taut_domain_number(taut_domain *domain)
{
    int edges = taut_edge_count(domain), numbered = 0;
    domain->edges_in_order = TAUT_NEW(int, edges);
    domain->vertices_in_order = TAUT_NEW(int, taut_vertex_count(domain));
    for (int edge = 0; edge < edges; edge++)
        domain->edges_in_order[edge] = edge;
    taut_sort(domain->edges_in_order, edges, by_file_order, domain->boundary.segments.at);
    for (int number = 0; number < edges; number++) {
        int edge = domain->edges_in_order[number];
        domain->edges[edge].number = number;
        for (int last = 0; last < 2; last++) {
            int vertex = end_of(&domain->boundary.segments.at[edge], last);
            if (domain->vertices[vertex].number < 0) {
                domain->vertices[vertex].number = numbered;
                domain->vertices_in_order[numbered++] = vertex;
            }
        }
    }
}

uint64_t taut_domain_fingerprint(const taut_domain *domain)
{
    taut_text text = {0};
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < 2 * taut_edge_count(domain); i++) {
        taut_segment edge = domain->boundary.segments.at[domain->edges_in_order[i / 2]];
        taut_domain_vertex_xy(&xy, domain, i % 2 != edge.reversed ? edge.to : edge.from);
        for (int v = 0; v < 2; v++) {
            taut_rational_add_quotient(&text, v ? &xy.y : &xy.x);
            taut_text_add_char(&text, ' ');
        }
    }
    uint64_t hash = taut_hash(taut_text_span(&text));
    taut_xy_clear(&xy);
    taut_text_clear(&text);
    return hash;
}
