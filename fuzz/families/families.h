/* The families of domains. Each is valid by construction at any size, except where rounding or a
 * mutation spoils it; then it is drawn again. */
#ifndef TAUT_FUZZ_FAMILIES_FAMILIES_H
#define TAUT_FUZZ_FAMILIES_FAMILIES_H

#include "fuzz/trial.h"

/* A trial being drawn. A family fills its shape, and may add queries that it knows to be hard:
 * those are suggestions, and need not lie in the domain. */
typedef struct {
    trial trial;
    const settings *settings;
    dice dice;
    int vertices; /* about so many are wanted */
    int attempt;  /* from 0; a family that can fail gets gentler as this grows */
} draft;

typedef struct {
    const char *name, *summary;
    void (*draw)(draft *d);
    bool is_extreme, needs_pinches, needs_islands;
} family;

/* The plain ones come first; the next move one of those. */
enum { PLAIN_FAMILIES = 11, MOVED_FAMILIES = 3, FAMILIES = 19 };

extern const family families[FAMILIES];

bool family_is_allowed(const family *f, const settings *s);

/* holes.c: one hole, or a few, in each cell of a rectangle. */
void draw_general(draft *d);
void draw_nonconvex(draft *d);
void draw_collinear(draft *d);
void draw_ties(draft *d);
void draw_symmetric(draft *d);
void draw_pinches(draft *d);
void draw_slivers(draft *d);
void draw_islands(draft *d);

/* corridors.c */
void draw_grid(draft *d);
void draw_maze(draft *d);
void draw_spiral(draft *d);

/* inner.c: leaves the shape empty if it misses its aim. */
void draw_inner(draft *d);

/* plans.c, small.c and sliding.c. A small domain has 6 to 12 vertices whatever is wanted, or is
 * left empty, and a sliding one has at least 24. */
void draw_plans(draft *d);
void draw_small(draft *d);
void draw_sliding(draft *d);

/* moves.c: each changes what is drawn already. */
/* Turns and scales about the origin, as a product with the complex number factor does. */
void move_by_factor(draft *d, point factor);
void move_far(draft *d);
void move_tiny(draft *d);
void move_huge(draft *d);
void move_by_ulps(draft *d);
/* A point some ulps away. Near zero, the ulp is that of a number of about the given size. */
point nudged(const settings *s, point p, double size, uint64_t bits);

/* mutations.c: a part of the user's map, changed a little. */
void draw_from_map(draft *d, const shape *map);

#endif
