#include "oracle/map/position.h"

#include "exact/support/sort.h"

typedef struct {
    taut_kernel *kernel;
    const taut_point *points;
    int centre;
} fan;

static int by_direction(void *data, int a, int b)
{
    const fan *f = data;
    return -taut_orient(f->kernel, &f->points[f->centre], &f->points[a], &f->points[b]);
}

/* The vertices after one lie in a half-plane from it, so two on a line with it sort together. */
static taut_status test_collinear(taut_position *position, taut_context *context,
                                  const taut_domain *domain, int *order)
{
    int count = taut_vertex_count(domain);
    fan f = {&context->kernel, taut_vertex_point(domain, 0), 0};
    for (; f.centre < count; f.centre++) {
        TAUT_TRY(taut_poll(context));
        int later = count - f.centre - 1;
        for (int i = 0; i < later; i++)
            order[i] = f.centre + 1 + i;
        taut_sort(order, later, by_direction, &f);
        for (int i = 1; i < later; i++) {
            if (by_direction(&f, order[i - 1], order[i]) != 0)
                continue;
            position->no_collinear = TAUT_FAILS;
            position->collinear[0] = f.centre;
            position->collinear[1] = order[i - 1];
            position->collinear[2] = order[i];
            return TAUT_OK;
        }
    }
    position->no_collinear = TAUT_HOLDS;
    return TAUT_OK;
}

/* Takes over the map. */
static void read_map(taut_position *position, taut_map *map, int source)
{
    for (int i = 0; i < map->vertices.count; i++) {
        const taut_map_vertex *vertex = &map->vertices.at[i];
        if (position->unique_paths != TAUT_FAILS && vertex->vertex >= 0 &&
            vertex->vertex != source && vertex->lineages.count > 1) {
            position->unique_paths = TAUT_FAILS;
            position->tied[0] = source;
            position->tied[1] = vertex->vertex;
        }
        if (position->low_degree != TAUT_FAILS && vertex->degree > 3) {
            position->low_degree = TAUT_FAILS;
            position->crowded_map = map;
            position->crowded_vertex = i;
        }
    }
    if (position->crowded_map != map)
        taut_map_free(map);
}

static taut_status test_maps(taut_position *position, taut_context *context,
                             const taut_domain *domain, taut_xy *source)
{
    for (int number = 0; number < taut_vertex_count(domain); number++) {
        if (position->low_degree == TAUT_FAILS && position->unique_paths == TAUT_FAILS)
            break;
        taut_map *map = NULL;
        taut_domain_vertex_xy(source, domain, domain->vertices_in_order[number]);
        TAUT_TRY(taut_poll(context));
        TAUT_TRY(taut_map_find(&map, context, domain, source,
                               position->low_degree == TAUT_FAILS ? TAUT_TARGETS_BOUNDARY
                                                                  : TAUT_TARGETS_DOMAIN));
        read_map(position, map, domain->vertices_in_order[number]);
    }
    position->low_degree = position->low_degree == TAUT_FAILS ? TAUT_FAILS : TAUT_HOLDS;
    position->unique_paths = position->unique_paths == TAUT_FAILS ? TAUT_FAILS : TAUT_HOLDS;
    return TAUT_OK;
}

taut_status taut_position_test(taut_position *position, taut_context *context,
                               const taut_domain *domain)
{
    *position = (taut_position){0};
    TAUT_TRY(taut_require_bounded(context, domain, "the test of general position"));
    taut_xy source;
    taut_xy_init(&source);
    int *order = TAUT_NEW(int, taut_vertex_count(domain));
    taut_status status = test_collinear(position, context, domain, order);
    if (status == TAUT_OK)
        status = test_maps(position, context, domain, &source);
    free(order);
    taut_xy_clear(&source);
    return status;
}

void taut_position_clear(taut_position *position)
{
    taut_map_free(position->crowded_map);
}
