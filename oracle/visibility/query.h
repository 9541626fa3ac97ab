/* The two ends s and t of a query, brought into a domain's frame and located. An unbounded domain
 * gets a wider box if they need one. */
#ifndef TAUT_ORACLE_VISIBILITY_QUERY_H
#define TAUT_ORACLE_VISIBILITY_QUERY_H

#include "oracle/visibility/obstruction.h"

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

#endif
