/* Sends a trial to the program, and judges what comes back. */
#ifndef TAUT_FUZZ_JUDGE_H
#define TAUT_FUZZ_JUDGE_H

#include "fuzz/program.h"
#include "fuzz/trial.h"

typedef struct {
    const char *kind; /* a reason of taut check, or crash, hang, malformed-output, endless-output */
    int query;        /* -1 if the whole request failed */
    char *claim;      /* one line for taut check */
    char *detail;
} fault;

typedef struct {
    fault *faults; /* the first of each kind */
    int fault_count;
    int certified, refuted, unsupported;
    bool stopped; /* the time ran out first, and nothing is known */
} judgement;

judgement judge(program *p, const trial *t, double timeout);
void judgement_clear(judgement *j);

/* NULL if there is none of that kind. */
const fault *judgement_fault(const judgement *j, const char *kind);

#endif
