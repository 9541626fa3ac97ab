/* Each kind of result of taut.h, found and written in one step. */
#ifndef TAUT_TESTS_SUPPORT_JOBS_H
#define TAUT_TESTS_SUPPORT_JOBS_H

#include "tests/support/support.h"

typedef enum {
    JOB_PATH,
    JOB_VIEW,
    JOB_MAP,
    JOB_FARTHEST,
    JOB_DECOMPOSITION,
    JOB_ENVELOPE,
    JOB_DIAMETER,
    JOB_CENTER,
    JOB_INDEXED_PATH,
    JOB_POSITION
} job_kind;

typedef struct {
    job_kind kind;
    taut_case which; /* where the kind has cases */
    const char *s, *t;
} job;

/* What it writes is in written(). */
taut_status run_job(job it, taut_context *context, const taut_domain *domain, taut_format as);

#endif
