/* Makes a failing trial small while it stays valid and the same kind of fault stays. */
#ifndef TAUT_FUZZ_SHRINK_H
#define TAUT_FUZZ_SHRINK_H

#include "fuzz/judge.h"

/* A trial, and a judgement of it that has a fault of the kind. */
typedef struct {
    trial trial;
    judgement judgement;
    const char *kind;
} finding;

/* Fills *small, and confirms it on a fresh process. Returns false, and leaves it empty, if no fresh
 * process fails the trial itself. It ends early when the time is up. */
bool shrink(finding *small, program *p, const trial *t, const fault *f);

void finding_clear(finding *f);

/* The time to wait once a hang has been seen: far longer than any reply so far has taken. */
double impatient_timeout(const program *p);

#endif
