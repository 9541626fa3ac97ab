/* A valid domain, in its frame: the paper's polygonal domain P, with its obstacle vertices and
 * obstacle edges (Wang, Sections 1 and 2). Unlike P, it may have several components, pinches and
 * collinear vertices, and may be unbounded. Building it takes O((n + k) log n) expected time, where
 * k counts the crossings of an overlay. Nothing changes afterwards except the attached graph, which
 * threads can share.
 *
 * Each obstacle edge has the domain on its left and starts one wedge: the free angle at its first
 * vertex, from the edge counter-clockwise to the edge that arrives. The wedge has its edge's
 * number, and is wide if it has at least 180 degrees. A vertex with several wedges is a pinch.
 *
 *            wedge e
 *   ------->v--------> e          v has one wedge
 *   /// obstacle /////
 *
 * An unbounded domain is kept as its intersection with a box whose four edges have side -1. No
 * shortest path leaves the convex hull of its ends and the obstacles, so any box round the ends
 * will do. */
#ifndef TAUT_ORACLE_DOMAIN_DOMAIN_H
#define TAUT_ORACLE_DOMAIN_DOMAIN_H

#include "oracle/base/frame.h"
#include "oracle/domain/box.h"
#include "oracle/domain/outline.h"
#include "oracle/domain/triangulation.h"

typedef struct {
    int half_edge;          /* along the edge, in the domain */
    int previous, next;     /* the edges that share a wedge with it */
    int interior_component; /* the component of the interior that it bounds */
    int component;          /* the same, but joined through pinches where those are open */
    int number;             /* as users count it */
} taut_edge;

typedef struct {
    int half_edge; /* any that starts here */
    int wedges;
    int wide_wedge;    /* its one wedge of at least 180 degrees, or -1 */
    int before, after; /* the far ends of that wedge's edges */
    int number;        /* as users count it */
} taut_vertex;

typedef struct {
    taut_run vertices; /* in ring_vertices */
    bool is_hole;
} taut_ring;

/* Starts for walks: a half-edge in or near each cell of a grid over the bounding box. */
typedef struct {
    int cells_per_side;
    double cells_per_x, cells_per_y;
    int *half_edge;
} taut_hints;

enum { TAUT_LARGEST_KEPT_FILE = 1 << 20 };

struct taut_domain {
    char *name;
    taut_text file_text; /* unless that is large */
    taut_text reading;   /* the options that it was read with */
    taut_warnings warnings;
    taut_input_format format;
    bool pinches_blocked, unbounded;
    taut_frame frame;

    /* For messages: where the file has each side of the outline. */
    taut_outline_kind outline_kind;
    int polygons;
    TAUT_ARRAY(taut_origin) origins;

    taut_closed_polylines boundary; /* the vertices by x and then y, and the edges */
    taut_box bounds;                /* of the real vertices */
    taut_box extent;                /* of all of them */
    taut_triangulation triangulation;
    taut_vertex *vertices;
    taut_edge *edges;
    int *vertices_in_order, *edges_in_order; /* by number */
    taut_hints hints;

    int interior_components, components, holes, pinches;
    TAUT_ARRAY(taut_ring) rings;
    taut_ints ring_vertices;

    taut_cache_slot graph; /* the visibility graph of paths/graph.h */
};

/* It adds to the outline's warnings. */
taut_status taut_domain_build(taut_domain **domain, taut_context *context, taut_outline *outline,
                              const char *name);

/* The same unbounded domain within a box round its obstacles and some points. Vertices and edges
 * keep their numbers. */
taut_domain *taut_domain_rebox(taut_context *context, const taut_domain *domain,
                               const taut_point *points, int count, int margin_bits);

/* NULL, unless the domain is unbounded and some point is not inside its box: then a copy with a
 * box that holds them all, for the caller to free. */
taut_domain *taut_domain_widen(taut_context *context, const taut_domain *domain,
                               const taut_point *points, int count);

/* Fails for an unbounded domain, and says what needs a bounded one. */
taut_status taut_require_bounded(taut_context *context, const taut_domain *domain,
                                 const char *what);

/* Fails for a shard if the domain's file is too large for a part to hold. */
taut_status taut_require_file_text(taut_context *context, const taut_domain *domain,
                                   taut_shard shard);

/* The obstacles of an unbounded domain, as a domain of their own. */
taut_domain *taut_domain_obstacles(taut_context *context, const taut_domain *domain);

/* topology.c: fills in wedges, vertices, edges and counts. rings.c: then the rings. */
void taut_domain_connect(taut_domain *domain, taut_kernel *kernel);
void taut_domain_trace_rings(taut_domain *domain, taut_kernel *kernel);

/* numbering.c: numbers edges and vertices from 0 in the order of the file, which no motion of the
 * domain changes. */
void taut_domain_number(taut_domain *domain);
/* A hash of the edges in that order, exactly as the user has them. */
uint64_t taut_domain_fingerprint(const taut_domain *domain);

static inline int taut_vertex_count(const taut_domain *domain)
{
    return domain->boundary.points.count;
}

static inline int taut_edge_count(const taut_domain *domain)
{
    return domain->boundary.segments.count;
}

/* Those outside it too. */
static inline int taut_triangle_count(const taut_domain *domain)
{
    return domain->triangulation.count / 3;
}

static inline const taut_point *taut_vertex_point(const taut_domain *domain, int vertex)
{
    return &domain->boundary.points.at[vertex];
}

static inline int taut_edge_from(const taut_domain *domain, int edge)
{
    return domain->boundary.segments.at[edge].from;
}

static inline int taut_edge_to(const taut_domain *domain, int edge)
{
    return domain->boundary.segments.at[edge].to;
}

/* The box of an unbounded domain has the first two vertices and the last two. */
static inline bool taut_vertex_is_real(const taut_domain *domain, int vertex)
{
    return !domain->unbounded || (vertex >= 2 && vertex < taut_vertex_count(domain) - 2);
}

static inline bool taut_is_open_pinch(const taut_domain *domain, int vertex)
{
    return !domain->pinches_blocked && domain->vertices[vertex].wedges > 1;
}

/* The wedge by which a path can pass a vertex, or any if that is an open pinch; or -1. */
static inline int taut_passing_wedge(const taut_domain *domain, int vertex)
{
    const taut_vertex *it = &domain->vertices[vertex];
    return taut_is_open_pinch(domain, vertex) ? domain->triangulation.at[it->half_edge].wedge
                                              : it->wide_wedge;
}

/* Adds the file's name for an edge, such as "hole 2, edge 3". */
void taut_domain_add_edge_name(taut_text *out, const taut_domain *domain, int edge);
void taut_domain_vertex_xy(taut_xy *xy, const taut_domain *domain, int vertex);

#endif
