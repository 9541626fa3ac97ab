/* A shortest path map.
 *
 * Shortest paths do not cross, so the links of the tree cut the domain into faces that are mapped
 * each on its own (faces.h). Round a face, stretches of boundary alternate with funnels: two chains
 * of links from one apex. The extensions of a funnel's links cut it into sectors, one for each root
 * (funnels.h). The boundary is traced first, and then the bisectors between the funnels, which form
 * a forest with its leaves there (trace.h). Cells are sectors joined across links (cells.c). */
#ifndef TAUT_ORACLE_MAP_MAP_H
#define TAUT_ORACLE_MAP_MAP_H

#include "oracle/map/lifted_point.h"

/* From a port, in the direction from one point to another. */
typedef struct {
    taut_path_bundle bundle;
    const taut_point *from, *to;
} taut_ray;

/* The directions from a root between two rays, counter-clockwise. */
typedef struct {
    int generator;
    int ray;    /* the one on its right; the next is on its left */
    int funnel; /* among those of its face */
    int apex;   /* the dart that leaves that */
    int cell;
    int next; /* another of the same port, or -1 */
} taut_sector;

/* A path to a point: inside a sector, or on a ray between two. */
typedef struct {
    int left, right; /* sectors, as the path travels; beside a funnel's outer ray both are one */
    int ray;         /* or -1 */
} taut_arrival;

enum { TAUT_NO_VERTEX = -3 };

typedef struct {
    int vertex; /* of the domain; TAUT_SOURCE for a source inside an edge; or TAUT_NO_VERTEX */
    taut_lifted_point lifted;
    int obstacle_edge; /* the edge of the domain that it lies inside, or -1 */
    int ray;           /* an extension that it lies on, or -1 */
    taut_run bundles;  /* of the paths to it, by their last vertex */
    int degree;
    int arrivals; /* unless it is a given vertex: the first of as many as there are lineages */
} taut_map_vertex;

typedef struct {
    taut_map_edge_kind kind;
    int from, to;
    int left, right;         /* sectors; right is -1 on the boundary */
    int obstacle_edge;       /* on the boundary: the domain's edge */
    taut_path_bundle bundle; /* unless it is a bisector: of the paths to its points */
} taut_map_edge_data;

typedef struct {
    int generator;
    taut_run half_edges; /* in sides, counter-clockwise */
} taut_map_cell;

typedef enum {
    TAUT_TIED_VERTEX,
    TAUT_HIGH_DEGREE,
    TAUT_STRAIGHT_BISECTOR,
    TAUT_EXTENSION_TO_VERTEX,
    TAUT_EXTENSION_ALONG_EDGE,
    TAUT_BISECTOR_ALONG_EXTENSION,
    TAUT_ZERO_AREA_CELL
} taut_map_degeneracy_kind;

typedef struct {
    taut_map_degeneracy_kind kind;
    int index; /* of a vertex for the first two kinds, and else of an edge */
} taut_map_degeneracy;

struct taut_map {
    taut_tree tree;
    taut_targets targets;
    taut_xy s; /* unless the source is implicit */
    taut_expression expression;
    taut_lifted_point at_generator; /* its terms serve for the spot of any port */

    TAUT_ARRAY(taut_ray) rays;
    TAUT_ARRAY(taut_sector) sectors;
    int *first_sector; /* by port, or -1 */
    TAUT_ARRAY(taut_path_bundle) bundles;
    TAUT_ARRAY(taut_arrival) arrivals;

    TAUT_ARRAY(taut_map_vertex) vertices; /* the domain's first, by number */
    int *vertex_of;                       /* by port */
    TAUT_ARRAY(taut_map_edge_data) edges;
    taut_run *edges_along; /* by the domain's edge: the map's edges along it */
    TAUT_ARRAY(taut_map_cell) cells;
    taut_ints half_edges; /* twice an edge, plus one if the cell is on its right */
    TAUT_ARRAY(taut_map_degeneracy) degeneracies;
    char *signature;
};

/* Of the unit in the expressions of all its maps. */
static inline int taut_map_shift(const taut_domain *domain)
{
    return ilogb(taut_distance_bounds(&domain->bounds.low, &domain->bounds.high).high);
}

static inline taut_construction taut_map_construction(taut_map *map, taut_kernel *kernel)
{
    return (taut_construction){kernel, &map->expression, &map->tree};
}

static inline int taut_sector_root(const taut_map *map, int sector)
{
    return taut_generator_root(&map->tree, map->sectors.at[sector].generator);
}

/* The vertex at which a side of a cell starts. */
static inline int taut_map_half_edge_start(const taut_map *map, int side)
{
    return side % 2 ? map->edges.at[side / 2].to : map->edges.at[side / 2].from;
}

/* As taut_map_find, for a point in the frame, which may be implicit. */
taut_status taut_map_of(taut_map **map, taut_context *context, const taut_domain *domain,
                        const taut_point *s, taut_targets targets);

void taut_map_add_edge(taut_map *map, taut_map_edge_data edge);

/* roots.c. These replace the list with the distinct roots, the source first and then by number. */
void taut_map_sort_roots(taut_ints *roots, const taut_map *map);
void taut_map_vertex_roots(taut_ints *roots, const taut_map *map, int vertex);
void taut_map_edge_roots(taut_ints *roots, const taut_map *map, int edge);

void taut_map_count_paths(fmpz_t ties, const taut_map *map, int vertex);
void taut_map_root_xy(taut_xy *xy, const taut_map *map, int root);

/* cells.c, given for each sector one of the same cell; degeneracies.c; signature.c. */
void taut_map_join_cells(taut_map *map, int *joined);
void taut_map_find_degeneracies(taut_map *map, taut_kernel *kernel);
void taut_map_set_signature(taut_map *map);

/* points.c: a vertex in the user's terms. The numbers must not outlive the map. */
typedef struct {
    taut_real_point at;
    taut_real distance;
} taut_map_point;

void taut_map_point_init(taut_map_point *point, const taut_map *map, int vertex);
void taut_map_point_clear(taut_map_point *point);
/* Its coordinates alone, for reals that are 0. */
void taut_map_vertex_point(taut_real_point *point, const taut_map *map, int vertex);
/* For a message: "(x, y)" in doubles. */
void taut_map_add_vertex(taut_text *out, const taut_map *map, int vertex);
/* Sets a real that is 0. point is the spot, if that is known to be rational; or NULL. */
void taut_map_distance(taut_real *distance, const taut_map *map, const taut_lifted_point *lifted,
                       const taut_point *point);
void taut_map_generator_distance(taut_real *distance, const taut_map *map, int generator);
/* Whether a vertex is rational by its construction, and then where it is. */
bool taut_map_rational_point(taut_point *point, const taut_map *map, int index);

#endif
