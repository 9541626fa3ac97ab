/* A two-point query: by the context's index where that has an answer (Wang, Section 7), and
 * otherwise by the search of paths/search.h. The two give the same paths in the same order. */
#ifndef TAUT_ORACLE_INDEX_TWO_POINT_QUERY_H
#define TAUT_ORACLE_INDEX_TWO_POINT_QUERY_H

#include "oracle/paths/path.h"

/* As taut_query_init, for a query that the context's index is to answer. */
taut_status taut_indexed_query_init(taut_query *query, taut_context *context,
                                    const taut_domain *domain, const taut_xy *s, const taut_xy *t);

/* As taut_path_find, for a located query. It has its length and its traced points at once. */
taut_status taut_answer_query(taut_path **path, taut_context *context, const taut_domain *domain,
                              const taut_query *query);

#endif
