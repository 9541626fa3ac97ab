#include "oracle/base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

#include "exact/support/memory.h"

typedef struct {
    const taut_context *parent;
    taut_task task;
    void *data;
    int count, grain;
    atomic_llong next;
    taut_stop_state stop; /* the parent's, at the start */
} loop;

typedef struct {
    loop *shared;
    taut_context *context;
    pthread_t thread;
    taut_stop_state stop; /* at the end */
} worker;

static void work(loop *shared, taut_context *context)
{
    long long first;
    while ((first = atomic_fetch_add(&shared->next, shared->grain)) < shared->count)
        for (long long i = first; i < first + shared->grain && i < shared->count; i++)
            shared->task(context, shared->data, (int)i);
}

static void *run_worker(void *data)
{
    worker *self = data;
    /* Made here, it shares no cache line with what other threads read. */
    self->context = taut_context_fork(self->shared->parent);
    TAUT_CALL(self->context);
    self->context->stop = self->shared->stop;
    work(self->shared, self->context);
    self->stop = self->context->stop;
    taut_thread_cleanup();
    return NULL;
}

void taut_parallel_for(taut_context *context, int count, int grain, taut_task task, void *data)
{
    loop shared = {context, task, data, count, grain, 0, context->stop};
    int wanted = FLINT_MAX(0, FLINT_MIN(context->options.threads - 1, (count - 1) / grain));
    worker *workers = TAUT_NEW(worker, wanted);
    int started = 0;
    for (; started < wanted; started++) {
        workers[started].shared = &shared;
        if (pthread_create(&workers[started].thread, NULL, run_worker, &workers[started]) != 0)
            break;
    }
    work(&shared, context);
    for (int i = 0; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        if (workers[i].stop.cause && !context->stop.has_stopped)
            context->stop = workers[i].stop;
        taut_context_join(context, workers[i].context);
    }
    free(workers);
}
