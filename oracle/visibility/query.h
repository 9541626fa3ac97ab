/* Two points of the user's, brought into a domain's frame and located. */
#ifndef TAUT_ORACLE_VISIBILITY_QUERY_H
#define TAUT_ORACLE_VISIBILITY_QUERY_H

#include "oracle/visibility/walk.h"

/* The sites point into the query, so it must not be moved. */
typedef struct {
    const taut_domain *domain; /* the one given, or wider */
    taut_domain *wider;
    taut_point ends[2];
    taut_site s, t;
    const taut_index *index; /* that is to answer it, or NULL */
} taut_query;

/* The query must be cleared even if this fails. */
taut_status taut_query_init(taut_query *query, taut_context *context, const taut_domain *domain,
                            const taut_xy *s, const taut_xy *t);
/* The same with a finer grid of starts for point location. */
taut_status taut_query_init_hinted(taut_query *query, taut_context *context,
                                   const taut_domain *domain, const taut_hints *hints,
                                   const taut_xy *s, const taut_xy *t);
void taut_query_clear(taut_query *query);

/* Where a segment is obstructed, in the user's coordinates. */
typedef struct {
    taut_obstruction obstruction;
    taut_xy from, to, at;
} taut_user_obstruction;

void taut_user_obstruction_init(taut_user_obstruction *user_obstruction);
void taut_user_obstruction_clear(taut_user_obstruction *user_obstruction);
/* Walks as taut_walk does. Returns whether the way is clear, and otherwise records what is not. */
bool taut_user_obstruction_find(taut_user_obstruction *user_obstruction, int *wedge,
                                taut_kernel *kernel, const taut_domain *domain,
                                const taut_site *from, const taut_point *to);
/* Adds a clause such as "crosses hole 1, edge 0 at (1, 1.5)". */
void taut_user_obstruction_describe(taut_text *out, const taut_domain *domain,
                                    const taut_user_obstruction *user_obstruction);

#endif
