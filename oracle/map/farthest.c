#include "oracle/map/farthest.h"

typedef struct {
    taut_farthest *farthest;
    taut_construction construction;
    taut_lifted_point best;
} searcher;

static void consider(searcher *s, const taut_lifted_point *lifted, int vertex, bool is_limit)
{
    taut_farthest *f = s->farthest;
    int order = f->vertices.count > 0
                    ? taut_lifted_compare_distances(&s->construction, lifted, &s->best)
                    : 1;
    if (order > 0) {
        s->best = *lifted;
        f->vertices.count = f->limits.count = 0;
    }
    for (int i = 0; is_limit && order == 0 && i < f->vertices.count; i++)
        if (f->vertices.at[i] == vertex)
            return;
    if (order >= 0)
        TAUT_PUSH(&f->vertices, vertex);
    if (order >= 0 && is_limit)
        TAUT_PUSH(&f->limits, vertex);
}

/* The comparisons make terms, so they work on a copy of the map's. */
void taut_farthest_search(taut_farthest *farthest, taut_kernel *kernel, const taut_map *map)
{
    const taut_domain *domain = map->tree.domain;
    taut_expression e = {.shift = map->expression.shift};
    TAUT_RESERVE(&e.terms, map->expression.terms.count + 64);
    for (int i = 0; i < map->expression.terms.count; i++)
        TAUT_PUSH(&e.terms, map->expression.terms.at[i]);
    searcher s = {farthest, {kernel, &e, &map->tree}, map->at_generator};
    for (int i = 0; i < map->vertices.count; i++)
        consider(&s, &map->vertices.at[i].lifted, i, false);
    for (int wedge = 0; domain->pinches_blocked && wedge < taut_edge_count(domain); wedge++) {
        taut_lifted_point lifted = map->at_generator;
        lifted.generator = wedge;
        if (map->vertex_of[wedge] >= 0 &&
            domain->vertices[taut_edge_from(domain, wedge)].wedges > 1)
            consider(&s, &lifted, map->vertex_of[wedge], true);
    }
    taut_expression_clear(&e);

    int first = farthest->vertices.at[0];
    if (farthest->limits.count > 0 && farthest->limits.at[0] == first) {
        taut_map_generator_distance(&farthest->value, map, s.best.generator);
        return;
    }
    taut_map_point point;
    taut_map_point_init(&point, map, first);
    farthest->value = point.distance;
    point.distance = (taut_real){0};
    taut_map_point_clear(&point);
}

void taut_farthest_clear(taut_farthest *farthest)
{
    taut_real_clear(&farthest->value);
    TAUT_RELEASE(&farthest->vertices);
    TAUT_RELEASE(&farthest->limits);
}

taut_status taut_farthest_find(taut_farthest **farthest, taut_context *context,
                               const taut_domain *domain, const taut_xy *s, taut_targets targets)
{
    TAUT_CALL(context);
    taut_map *map = NULL;
    *farthest = NULL;
    TAUT_TRY(taut_map_find(&map, context, domain, s, targets));
    *farthest = TAUT_NEW(taut_farthest, 1);
    (*farthest)->map = map;
    taut_farthest_search(*farthest, &context->kernel, map);
    taut_status status = taut_check_stop(context);
    if (status != TAUT_OK) {
        taut_farthest_free(*farthest);
        *farthest = NULL;
    }
    return status;
}

void taut_farthest_free(taut_farthest *farthest)
{
    if (!farthest)
        return;
    taut_farthest_clear(farthest);
    taut_map_free(farthest->map);
    free(farthest);
}

const taut_real *taut_farthest_value(const taut_farthest *farthest)
{
    return &farthest->value;
}

const taut_map *taut_farthest_map(const taut_farthest *farthest)
{
    return farthest->map;
}

size_t taut_farthest_count(const taut_farthest *farthest)
{
    return (size_t)farthest->vertices.count;
}

size_t taut_farthest_vertex(const taut_farthest *farthest, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_farthest_count(farthest) ? (size_t)farthest->vertices.at[index] : TAUT_NONE;
}
