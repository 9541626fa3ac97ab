/* A domain for taut to answer on, and a brute force in doubles to hold its answers against.
 *
 * The reference is exact, and so sees no tie at a point that has been rounded. This brute force
 * takes lengths and points for equal if they differ by 1e-10 of the domain's size. It shares no
 * code with the library, and knows no blocked pinch. */
#ifndef TAUT_TESTS_OUTPUTS_EXAMPLES_H
#define TAUT_TESTS_OUTPUTS_EXAMPLES_H

#include <math.h>

#include "tests/outputs/values.h"
#include "tests/reference/reference.h"

enum { MOST_POINTS = 128, MOST_BENDS = 24, MOST_TIES = 24, GRID = 12 };

typedef struct {
    double x, y;
} point;

typedef struct {
    const char *wkt, *input;
    taut_context *context;
    taut_domain *domain;
    reference *exact;
    bool is_unbounded;
    int vertex_count, edge_count;
    point vertices[MOST_POINTS], edges[MOST_POINTS][2]; /* in the order of the file */
    point low, high;
    double tolerance;
    double links[MOST_POINTS][MOST_POINTS], distances[MOST_POINTS][MOST_POINTS];
} example;

/* The rings must be closed. */
example *example_of(const char *options, const char *wkt);
/* What a writer has put into capture(), once it has given the wanted status. */
const value *output_of(const example *e, const char *command, taut_status given,
                       taut_status wanted);
/* From its nth call on, the context's interrupt callback says to stop; never, if n is 0.
 * Returns where it counts its calls. */
const int *stop_at_call(const example *e, int n);

/* ---- Points ---- */

/* Of an XY or a POINT. */
point point_of(const value *v);
point point_of_text(const char *text);
/* The point as taut and the reference take it, moved by its last digits if it is outside. */
const char *text_inside(const example *e, point p);

static inline double length_of(point a, point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static inline point between(point a, point b, double share)
{
    return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* The signed distance of p from the line ab. */
static inline double left_of(point a, point b, point p)
{
    return ((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / length_of(a, b);
}

/* p, moved so far to the left of the direction ab. */
static inline point moved_left(point p, point a, point b, double by)
{
    double share = by / length_of(a, b);
    return (point){p.x - share * (b.y - a.y), p.y + share * (b.x - a.x)};
}

static inline bool is_equal(const example *e, double a, double b)
{
    return fabs(a - b) <= e->tolerance;
}

static inline bool is_same(const example *e, point a, point b)
{
    return length_of(a, b) <= e->tolerance;
}

bool is_on_segment(const example *e, point p, point a, point b);
/* The number of the vertex at p, or of the first edge through it; or -1. */
int vertex_at(const example *e, point p);
int edge_at(const example *e, point p);
bool is_inside(const example *e, point p);

/* The vertices, and points spread over the edges and, unless on_boundary, the interior. */
typedef TAUT_ARRAY(point) points;
points samples_of(const example *e, bool on_boundary);

/* ---- Shortest paths ---- */

typedef struct {
    double length;
    int count;
    bool passes_vertex; /* one of them goes straight through a vertex */
    struct {
        int count, at[MOST_BENDS];
    } bends[MOST_TIES];
    int root_count, roots[MOST_TIES]; /* in order, with -1 for s first */
} shortest_paths;

shortest_paths shortest(const example *e, point s, point t);
/* Whether a list holds those paths, each once: as their bends, or with s and t too. */
bool lists_paths(const example *e, const value *list, point s, point t, bool with_ends);
bool is_shortest(const example *e, const value *path, point s, point t, bool with_ends);
bool lists_roots(const example *e, const value *list, point s, point t);
/* The length from s through a list of bends to t. */
double length_by(point s, const value *bends, point t);
/* The section of a signature that says the tree: "v:s,s,5=7". */
const char *tree_signature(const example *e, point s);

/* ---- Maps, which maps.c holds against the brute force, as a second method for the rest ---- */

const taut_map *map_at(const example *e, point s, taut_targets targets);
point map_vertex(const taut_map *map, size_t vertex);
/* The vertex of the map of s at which the paths come nearest to being all shortest and t to lying
 * on the lines. Returns by how much it misses. */
double find_tie(point *t, const example *e, point s, const value *paths, const value *lines);
/* The distance to the farthest vertices of the map, by brute force, and their number. */
double farthest_distance(int *count, const example *e, point s, taut_targets targets);

#endif
