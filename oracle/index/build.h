/* The parts of an index, as its threads build them. */
#ifndef TAUT_ORACLE_INDEX_BUILD_H
#define TAUT_ORACLE_INDEX_BUILD_H

#include <pthread.h>
#include <stdatomic.h>

#include "oracle/index/form.h"
#include "oracle/index/shortlist.h"

typedef struct {
    const taut_domain *domain;
    taut_case which;
    atomic_bool is_stopped;
    pthread_mutex_t lock; /* of the store */
    taut_store store;
} taut_indexer;

/* Moves some records from a task's own store to the shared one, and clears the task's. */
void taut_indexer_take(taut_indexer *indexer, taut_store *own, int *records, int count);

/* marks.c: the search tree over the events of an edge, 0 if it is stopped; and its shortlists. */
taut_status taut_store_source_edge(int *tree, taut_shortlists *lists, taut_store *store,
                                   taut_context *context, const taut_indexer *indexer, int number);

/* fences.c: the search tree over the decomposition of the domain. */
int taut_store_plane(taut_indexer *indexer, taut_context *context);

#endif
