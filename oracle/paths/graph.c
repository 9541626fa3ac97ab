#include "oracle/paths/graph.h"

static void release_graph(taut_cache *cache)
{
    taut_graph *graph = (taut_graph *)cache;
    for (int vertex = 0; vertex < graph->vertices; vertex++)
        free(atomic_load(&graph->links[vertex]));
    free(atomic_load(&graph->landmarks));
    free(graph->links);
    free(graph);
}

taut_graph *taut_graph_attach(const taut_domain *domain)
{
    taut_graph *graph = TAUT_NEW(taut_graph, 1);
    graph->cache.release = release_graph;
    graph->vertices = taut_vertex_count(domain);
    graph->links = taut_allocate((size_t)graph->vertices, sizeof *graph->links);
    for (int vertex = 0; vertex < graph->vertices; vertex++)
        graph->nodes += taut_is_node(domain, vertex);
    return (taut_graph *)taut_cache_attach(&domain->graph, &graph->cache);
}

bool taut_link_to_corner(taut_link *link, taut_kernel *kernel, const taut_domain *domain,
                         const taut_point *from, int corner)
{
    const taut_half_edge *arrival = &domain->triangulation.at[corner];
    int vertex = arrival->origin;
    taut_tangent_sector sector = TAUT_TANGENT_SECTOR_MIDDLE;
    if (taut_is_open_pinch(domain, vertex))
        sector = TAUT_TANGENT_SECTOR_HIGH;
    else if (arrival->wedge == domain->vertices[vertex].wide_wedge)
        sector = taut_tangent_sector_of(kernel, domain, vertex, from);
    if (sector == TAUT_TANGENT_SECTOR_MIDDLE)
        return false;
    *link =
        (taut_link){taut_distance_bounds(from, taut_vertex_point(domain, vertex)), vertex, sector};
    return true;
}

static taut_links *find_links(taut_expansion *scratch, taut_kernel *kernel,
                              const taut_domain *domain, int node)
{
    taut_site site = taut_vertex_site(domain, node);
    bool pinch = taut_is_open_pinch(domain, node);
    if (pinch)
        taut_expand(scratch, kernel, domain, &site);
    else
        taut_expand_tangents(scratch, kernel, domain, node);

    const taut_visible_vertex *seen = scratch->seen.at;
    size_t room = sizeof(taut_links) + (size_t)scratch->seen.count * sizeof(taut_link);
    taut_links *links = taut_reallocate(NULL, room, 1);
    int count = 0, i = 0;
    for (; i < scratch->seen.count && (pinch || seen[i].tangent_sector == TAUT_TANGENT_SECTOR_LOW);
         i++)
        count += taut_link_to_corner(&links->at[count], kernel, domain, site.point, seen[i].corner);
    links->is_open_pinch = pinch;
    links->low = count;
    for (int j = scratch->seen.count - 1; j >= i; j--)
        count += taut_link_to_corner(&links->at[count], kernel, domain, site.point, seen[j].corner);
    links->count = count;
    return taut_reallocate(links, sizeof(taut_links) + (size_t)count * sizeof(taut_link), 1);
}

/* Two threads may build the same links; the first to finish publishes them. */
const taut_links *taut_graph_build_links(taut_expansion *scratch, taut_kernel *kernel,
                                         const taut_domain *domain, int node)
{
    taut_links *links = find_links(scratch, kernel, domain, node), *published = NULL;
    if (atomic_compare_exchange_strong(&taut_graph_of(domain)->links[node], &published, links))
        return links;
    free(links);
    return published;
}
