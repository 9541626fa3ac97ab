/* The shortest path map SPM(s), or its restriction SPM_B(s) to the boundary (Wang, Section 2): the
 * subdivision of the domain into cells whose points have one root. Its edges lie on obstacle edges,
 * extension segments and bisectors. No general position is assumed.
 *
 * The paper cites algorithms of O(n log n) time. This one is slower in the worst case, but is
 * simple enough to decide every sign exactly:
 *
 *   1. tree.h     finds the shortest paths to all obstacle vertices, with their ties.
 *   2. faces.h    cuts the domain along those paths into faces, which are simple polygons.
 *                 Shortest paths do not cross, so each face can be mapped on its own.
 *   3. funnels.h  finds the funnels through which paths enter a face, and cuts each by the
 *                 extensions of its links into sectors of one root.
 *   4. trace.h    traces the face's obstacle edges, and then the bisectors between its
 *                 funnels, which form a forest with its leaves on the face's boundary.
 *   5. cells.c    joins sectors across links into cells.
 *
 * Steps 1 and 4 take most of the time, and their headers give the costs. */
#ifndef TAUT_ORACLE_MAP_MAP_H
#define TAUT_ORACLE_MAP_MAP_H

#include "oracle/map/lifted_point.h"

/* A ray from a generator, in the direction from one point to another. */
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
    int next; /* another of the same generator, or -1 */
} taut_sector;

/* A path to a point: inside a sector, or on a ray between two. */
typedef struct {
    int left, right; /* sectors, as the path travels; beside a funnel's outer ray both are one */
    int ray;         /* or -1 */
} taut_arrival;

enum { TAUT_NO_VERTEX = -3 };

/* A map vertex. The given ones are the obstacle vertices, and a source inside an obstacle edge. */
typedef struct {
    int vertex; /* of the domain; TAUT_SOURCE for a source inside an edge; or TAUT_NO_VERTEX */
    taut_lifted_point lifted;
    int obstacle_edge; /* the obstacle edge that it lies inside, or -1 */
    int ray;           /* an extension that it lies on, or -1 */
    taut_run bundles;  /* of the paths to it, by their last vertex */
    int degree;
    int arrivals; /* the first of one for each bundle, or -1 at a given vertex */
} taut_map_vertex;

typedef struct {
    taut_map_edge_kind kind;
    int from, to;
    int left, right;         /* sectors; right is -1 on the boundary */
    int obstacle_edge;       /* on the boundary: obstacle edge */
    taut_path_bundle bundle; /* unless it is a bisector: of the paths to its points */
} taut_map_edge_data;

typedef struct {
    int generator;
    taut_run half_edges; /* in half_edges, counter-clockwise */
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
    taut_lifted_point at_generator; /* its terms serve for any generator */

    TAUT_ARRAY(taut_ray) rays;
    TAUT_ARRAY(taut_sector) sectors;
    int *first_sector; /* by generator, or -1 */
    TAUT_ARRAY(taut_path_bundle) bundles;
    TAUT_ARRAY(taut_arrival) arrivals;

    TAUT_ARRAY(taut_map_vertex) vertices; /* the domain's first, by number */
    int *vertex_of;                       /* by generator */
    TAUT_ARRAY(taut_map_edge_data) edges;
    taut_run *edges_along; /* by obstacle edge: the map's edges along it */
    TAUT_ARRAY(taut_map_cell) cells;
    taut_ints half_edges; /* twice an edge, plus one if the cell is on its right */
    TAUT_ARRAY(taut_map_degeneracy) degeneracies;
    char *signature;
};

/* The expressions of all maps of a domain measure lengths in multiples of 2 to this power. */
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

/* The map vertex at which a half-edge of a cell starts. */
static inline int taut_map_half_edge_start(const taut_map *map, int half_edge)
{
    return half_edge % 2 ? map->edges.at[half_edge / 2].to : map->edges.at[half_edge / 2].from;
}

/* As taut_map_find, for a point in the frame, which may be implicit. */
taut_status taut_map_of(taut_map **map, taut_context *context, const taut_domain *domain,
                        const taut_point *s, taut_targets targets);

/* The steps that a kinetic map shares. A vertex of the domain is to have that index; its generator
 * is -1 if it is not reached. */
struct taut_faces;
taut_map *taut_map_new(taut_targets targets);
void taut_map_add_given_vertices(taut_map *map, const taut_construction *construction,
                                 const struct taut_faces *faces);
taut_map_vertex taut_map_domain_vertex(taut_map *map, const taut_construction *construction,
                                       int vertex, int index);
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
void taut_map_set_tree_signature(taut_map *map);
/* These append the signature's entry for a map vertex or an obstacle edge, the name of a root, and
 * a half-edge's part in the word of its cell. The list is for their own use. */
void taut_add_vertex_entry(taut_text *out, taut_ints *roots, const taut_map *map, int vertex);
void taut_add_edge_entry(taut_text *out, taut_ints *roots, const taut_map *map, int obstacle_edge);
void taut_add_root_name(taut_text *out, const taut_map *map, int generator);
void taut_add_half_edge_name(taut_text *out, const taut_map *map, int half_edge);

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
/* Sets a real that is 0 to the distance from the source. point is the same point, if that is known
 * to be rational; or NULL. */
void taut_map_distance(taut_real *distance, const taut_map *map, const taut_lifted_point *lifted,
                       const taut_point *point);
void taut_map_generator_distance(taut_real *distance, const taut_map *map, int generator);
/* Whether a vertex is rational by its construction, and then where it is. */
bool taut_map_rational_point(taut_point *point, const taut_map *map, int index);

#endif
