/* A filter in front of the maps of an edge. For a triangle, a shortlist has every last link that
 * may serve some target there from some source on the edge. Each candidate is a true path wherever
 * it holds, so one that doubles show to be shorter than all the others is the shortest. */
#ifndef TAUT_ORACLE_INDEX_SHORTLIST_H
#define TAUT_ORACLE_INDEX_SHORTLIST_H

#include "oracle/base/bytes.h"
#include "oracle/map/tree.h"

/* A longer list is left empty, so the filter adds O(1) to a query. */
enum { TAUT_LONGEST_SHORTLIST = 128 };

typedef struct {
    uint16_t first, last; /* the stretches of the edge on which it holds */
    uint16_t right, left; /* it sees what is between the rays through these; all if they are one */
    int stop;
} taut_candidate;

/* Those of one edge, whose intervals are open. A zeroed one has none. The stretches are in shares
 * of the edge, but for an index that is loaded: there they are in a coordinate, times a sign that
 * makes it rise. */
typedef struct {
    TAUT_ARRAY(taut_interval) intervals;
    int axis, sense;
    int *starts; /* by triangle, and one more */
    TAUT_ARRAY(taut_candidate) all;
} taut_shortlists;

void taut_shortlists_free(taut_shortlists *lists, int edges);

/* ---- candidates.c ---- */

/* The shortest paths to a port. */
typedef struct {
    taut_interval length;
    int stop; /* 0 if there are none */
    int anchor, parent;
} taut_reach;

/* What the lists need of the tree of one stretch's sample. */
typedef struct {
    taut_point source;
    taut_site site;         /* without its point */
    taut_reach *generators; /* the source's too */
    taut_interval shares;   /* of the edge, between which the stretch lies */
} taut_outlook;

/* The stops are by node of the tree. The shares are left to the caller. */
void taut_outlook_init(taut_outlook *outlook, const taut_tree *tree, const int *stops);
void taut_outlook_clear(taut_outlook *outlook);

/* For the stretches of the edge from one point to another, in order. Without the inside, they serve
 * for targets on the boundary only. */
void taut_shortlists_find(taut_shortlists *lists, taut_kernel *kernel, const taut_domain *domain,
                          const taut_point *const ends[2], const taut_outlook *outlooks, int count,
                          bool with_inside);

#endif
