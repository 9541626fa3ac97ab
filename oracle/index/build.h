/* Building an index (the preprocessing of Wang, Section 7). Each obstacle edge, each obstacle
 * vertex and each batch of cells of the domain is a task with a store of its own, which is then
 * copied to the shared one. A last copy fixes the order of the records, so the file does not depend
 * on the threads. */
#ifndef TAUT_ORACLE_INDEX_BUILD_H
#define TAUT_ORACLE_INDEX_BUILD_H

#include <pthread.h>
#include <stdatomic.h>

#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/index/map_type.h"
#include "oracle/index/shortlist.h"

typedef struct {
    const taut_domain *domain;
    taut_case which;
    atomic_bool is_stopped;
    pthread_mutex_t lock; /* of the store */
    taut_store store;
} taut_index_builder;

/* Moves some records from a task's own store to the shared one, and clears the task's. */
void taut_index_builder_take(taut_index_builder *builder, taut_store *own, int *records, int count);

/* event_tree.c: the search tree over the events of an edge, 0 if it is stopped; and its
 * shortlists. */
taut_status taut_store_source_edge(int *tree, taut_shortlists *lists, taut_store *store,
                                   taut_context *context, const taut_index_builder *builder,
                                   int number);

/* cell_tree.c: the cells of the domain, with their search tree and their map types. */
int taut_store_cells(taut_index_builder *builder, taut_context *context,
                     const taut_subdivision *all);

#endif
