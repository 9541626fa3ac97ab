/* What a run has found, grouped by kind of fault. */
#ifndef TAUT_FUZZ_REPORT_H
#define TAUT_FUZZ_REPORT_H

#include "fuzz/judge.h"

typedef struct {
    char *folder, *detail;
    int domain, vertices;
    bool repeats; /* on a fresh process */
} example;

typedef struct {
    const char *kind;
    int domains, first_domain, first_fault; /* the last among the kinds of that domain */
    example *examples;
    int example_count;
} group;

typedef struct {
    const settings *settings;
    group *groups;
    int group_count, keep;
    taut_parts *parts; /* that a merge's strings point into; or NULL */
    long long domains, certified, refuted, unsupported;
    const char *cut_short; /* why, or NULL */
    double last_progress;
} report;

/* Dies on a format that a report does not have. */
void report_init(report *r, const settings *s);
void report_clear(report *r);

void report_count(report *r, const judgement *j);
/* Counts one more domain with that kind of fault. */
group *report_fault(report *r, const char *kind, int domain, int fault);
void group_add_example(group *g, int domain, char *folder, const trial *t, const fault *f,
                       bool repeats);
/* Drops all but the first few. */
void group_keep_examples(group *g, int count);

/* One line on a terminal, rewritten in place. doing may be NULL. */
void report_progress(report *r, int total, const char *doing);

/* Writes it, and returns the exit code. */
int report_finish(report *r);

/* The format named, or else the extension of the output, or else NULL. */
const char *chosen_format(const settings *s);

#endif
