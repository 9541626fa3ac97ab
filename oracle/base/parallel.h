/* A loop shared among the context's threads, which take its indices from one atomic counter. */
#ifndef TAUT_ORACLE_BASE_PARALLEL_H
#define TAUT_ORACLE_BASE_PARALLEL_H

#include "oracle/base/context.h"

typedef void (*taut_task)(taut_context *worker, void *data, int index);

/* Runs task once for each index below count, in runs of grain. Each thread has a context of its
 * own; the calling thread works too, and does it all if no other can be started. */
void taut_parallel_for(taut_context *context, int count, int grain, taut_task task, void *data);

#endif
