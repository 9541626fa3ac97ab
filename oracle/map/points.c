/* A map's vertices as numbers in the user's coordinates. */
#include "oracle/map/map.h"

/* A longer path keeps its length as a formula, which reads the tree's own balls. */
enum { MOST_LINKS_WRITTEN_OUT = 200 };

static bool has_few_links(const taut_tree *tree, int port)
{
    int label = taut_port_node(tree, port)->label;
    for (int links = 0; label > 0 && links < MOST_LINKS_WRITTEN_OUT; links++)
        label = tree->labels.all.at[label].parent;
    return label == 0;
}

void taut_map_distance(taut_real *distance, const taut_map *map, const taut_spot *spot,
                       const taut_point *point)
{
    const taut_tree *tree = &map->tree;
    if (point && !tree->source.implicit && has_few_links(tree, spot->port)) {
        taut_labels_add_difference(&distance->sum, &tree->labels,
                                   taut_port_node(tree, spot->port)->label, 0);
        taut_add_distance(&distance->sum, 1, taut_port_point(tree, spot->port), point);
        taut_frame_leave_length(&distance->sum, &tree->domain->frame);
        return;
    }
    taut_expression e = {.shift = map->expression.shift};
    int terms[] = {spot->r, spot->w};
    taut_expression_import(&e, &map->expression, terms, 2);
    int whole = taut_term_multiply(&e, taut_tree_term(&e, tree, spot->port, -1), terms[1]);
    taut_frame_leave_quotient(distance, &tree->domain->frame, &e,
                              taut_term_add(&e, whole, terms[0]), terms[1]);
    taut_expression_clear(&e);
}

void taut_map_port_distance(taut_real *distance, const taut_map *map, int port)
{
    taut_spot spot = map->at_port;
    spot.port = port;
    taut_map_distance(distance, map, &spot, taut_port_point(&map->tree, port));
}

bool taut_map_rational_point(taut_point *point, const taut_map *map, int index)
{
    const taut_map_vertex *vertex = &map->vertices.at[index];
    const taut_domain *domain = map->tree.domain;
    if (vertex->vertex != TAUT_NO_VERTEX) {
        taut_point_set(point, taut_port_point(&map->tree, vertex->spot.port));
    } else if (vertex->wall >= 0 && vertex->ray >= 0) {
        const taut_ray *ray = &map->rays.at[vertex->ray];
        taut_point_set_crossing(point, ray->from, ray->to,
                                taut_vertex_point(domain, taut_edge_from(domain, vertex->wall)),
                                taut_vertex_point(domain, taut_edge_to(domain, vertex->wall)));
    }
    return vertex->vertex != TAUT_NO_VERTEX || (vertex->wall >= 0 && vertex->ray >= 0);
}

void taut_map_vertex_point(taut_real_point *point, const taut_map *map, int vertex)
{
    const taut_frame *frame = &map->tree.domain->frame;
    const taut_spot *spot = &map->vertices.at[vertex].spot;
    taut_point exact;
    taut_point_init(&exact);
    if (taut_map_rational_point(&exact, map, vertex))
        taut_frame_leave_point(point, frame, &exact);
    else
        taut_frame_leave_offset(point, frame, taut_port_point(&map->tree, spot->port),
                                &map->expression, spot->x, spot->y, spot->w);
    taut_point_clear(&exact);
}

void taut_map_point_init(taut_map_point *point, const taut_map *map, int vertex)
{
    *point = (taut_map_point){0};
    taut_map_vertex_point(&point->at, map, vertex);
    taut_xy xy;
    taut_point exact;
    taut_xy_init(&xy);
    taut_point_init(&exact);
    bool rational = taut_xy_set_if_rational(&xy, &point->at);
    taut_frame_enter(&exact, &map->tree.domain->frame, &xy);
    taut_map_distance(&point->distance, map, &map->vertices.at[vertex].spot,
                      rational ? &exact : NULL);
    taut_xy_clear(&xy);
    taut_point_clear(&exact);
}

void taut_map_point_clear(taut_map_point *point)
{
    taut_real_point_clear(&point->at);
    taut_real_clear(&point->distance);
}

void taut_map_add_vertex(taut_text *out, const taut_map *map, int vertex)
{
    taut_real_point point = {0};
    taut_map_vertex_point(&point, map, vertex);
    taut_real_point_add_approx(out, &point);
    taut_real_point_clear(&point);
}
