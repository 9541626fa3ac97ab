/* A map's vertices as numbers in the user's coordinates. */
#include "oracle/map/map.h"

/* A longer path keeps its length as a formula, which reads the tree's own balls. */
enum { MOST_LINKS_WRITTEN_OUT = 200 };

static bool has_few_links(const taut_tree *tree, int generator)
{
    int label = taut_generator_node(tree, generator)->label;
    for (int links = 0; label > 0 && links < MOST_LINKS_WRITTEN_OUT; links++)
        label = tree->labels.all.at[label].parent;
    return label == 0;
}

void taut_map_distance(taut_real *distance, const taut_map *map, const taut_lifted_point *lifted,
                       const taut_point *point)
{
    const taut_tree *tree = &map->tree;
    if (point && !tree->source.implicit && has_few_links(tree, lifted->generator)) {
        taut_labels_add_difference(&distance->sum, &tree->labels,
                                   taut_generator_node(tree, lifted->generator)->label, 0);
        taut_add_distance(&distance->sum, 1, taut_generator_point(tree, lifted->generator), point);
        taut_frame_leave_length(&distance->sum, &tree->domain->frame);
        return;
    }
    taut_expression e = {.shift = map->expression.shift};
    int terms[] = {lifted->r, lifted->w};
    taut_expression_import(&e, &map->expression, terms, 2);
    int whole = taut_term_multiply(&e, taut_tree_term(&e, tree, lifted->generator, -1), terms[1]);
    taut_frame_leave_quotient(distance, &tree->domain->frame, &e,
                              taut_term_add(&e, whole, terms[0]), terms[1]);
    taut_expression_clear(&e);
}

void taut_map_generator_distance(taut_real *distance, const taut_map *map, int generator)
{
    taut_lifted_point lifted = map->at_generator;
    lifted.generator = generator;
    taut_map_distance(distance, map, &lifted, taut_generator_point(&map->tree, generator));
}

bool taut_map_rational_point(taut_point *point, const taut_map *map, int index)
{
    const taut_map_vertex *vertex = &map->vertices.at[index];
    const taut_domain *domain = map->tree.domain;
    if (vertex->vertex != TAUT_NO_VERTEX) {
        taut_point_set(point, taut_generator_point(&map->tree, vertex->lifted.generator));
    } else if (vertex->obstacle_edge >= 0 && vertex->ray >= 0) {
        const taut_ray *ray = &map->rays.at[vertex->ray];
        taut_point_set_crossing(
            point, ray->from, ray->to,
            taut_vertex_point(domain, taut_edge_from(domain, vertex->obstacle_edge)),
            taut_vertex_point(domain, taut_edge_to(domain, vertex->obstacle_edge)));
    }
    return vertex->vertex != TAUT_NO_VERTEX || (vertex->obstacle_edge >= 0 && vertex->ray >= 0);
}

void taut_map_vertex_point(taut_real_point *point, const taut_map *map, int vertex)
{
    const taut_frame *frame = &map->tree.domain->frame;
    const taut_lifted_point *lifted = &map->vertices.at[vertex].lifted;
    taut_point exact;
    taut_point_init(&exact);
    if (taut_map_rational_point(&exact, map, vertex))
        taut_frame_leave_point(point, frame, &exact);
    else
        taut_frame_leave_offset(point, frame, taut_generator_point(&map->tree, lifted->generator),
                                &map->expression, lifted->x, lifted->y, lifted->w);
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
    taut_map_distance(&point->distance, map, &map->vertices.at[vertex].lifted,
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
