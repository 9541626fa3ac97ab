/* Locates t on an obstacle edge, in the parameterised search tree of Wang, Section 7.1. Each of its
 * O(log n) nodes compares t with a vertex of the map, without constructing that vertex. */
#include "oracle/index/index.h"

/* 1 if t is past the map's vertex in the direction of the obstacle edge, -1 if before, and 0 if at
 * it.
 *
 * An obstacle edge crosses an extension from its right to its left. For a tie of the roots a and b,
 * f(t) = d(s, a) + |a t| - d(s, b) - |b t| rises along the edge for as long as a and b keep their
 * order as seen from t. That order changes once at most, on the line through them, and the vertex
 * is the zero of f on the side where it rises. */
static int side_of_map_vertex(const taut_lookup *l, const taut_map_vertex_record *map_vertex)
{
    const taut_point *first = taut_lookup_node_point(l, map_vertex->dag_nodes[0]);
    if (map_vertex->ray != TAUT_NO_POINT)
        return taut_orient(l->kernel, taut_lookup_point(l, map_vertex->ray), first, l->t);
    const taut_point *second = taut_lookup_node_point(l, map_vertex->dag_nodes[1]);
    if (taut_orient(l->kernel, second, first, l->t) >= 0)
        return taut_compare_through(l, map_vertex->dag_nodes[0], map_vertex->dag_nodes[1]);
    return taut_cross(l->kernel, first, second, taut_lookup_point(l, map_vertex->obstacle_edge[0]),
                      taut_lookup_point(l, map_vertex->obstacle_edge[1]));
}

int taut_locate_on_obstacle_edge(const taut_lookup *l, int subtree)
{
    while (l->words[subtree] == TAUT_RECORD_EDGE_NODE) {
        const taut_edge_node_record *edge_node = taut_record_at(l, subtree);
        const taut_map_vertex_record *map_vertex = taut_record_at(l, edge_node->map_vertex);
        __builtin_prefetch(taut_record_at(l, edge_node->children[0]));
        __builtin_prefetch(taut_record_at(l, edge_node->children[1]));
        int side = side_of_map_vertex(l, map_vertex);
        subtree = side ? edge_node->children[side > 0] : map_vertex->predecessors;
    }
    return subtree;
}
