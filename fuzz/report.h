/* What a run has found, grouped by kind of fault. */
#ifndef TAUT_FUZZ_REPORT_H
#define TAUT_FUZZ_REPORT_H

#include "fuzz/judge.h"

typedef struct {
    char *folder, *detail;
    int vertices;
    bool repeats; /* on a fresh process */
} example;

typedef struct {
    const char *kind;
    int domains, first_domain;
    example *examples;
    int example_count;
} group;

typedef struct {
    const settings *settings;
    group *groups;
    int group_count;
    long long domains, certified, refuted, unsupported;
    const char *cut_short; /* why, or NULL */
    double last_progress;
} report;

/* Dies on a format that a report does not have. */
void report_init(report *r, const settings *s);
void report_clear(report *r);

void report_count(report *r, const judgement *j);
/* Counts one more domain with that kind of fault. */
group *report_fault(report *r, const char *kind);
void group_add_example(group *g, char *folder, const trial *t, const fault *f, bool repeats);

/* One line on a terminal, rewritten in place. doing may be NULL. */
void report_progress(report *r, int total, const char *doing);

/* Writes it, and returns the exit code. */
int report_finish(report *r);

/* The format named, or else the extension of the output, or else NULL. */
const char *chosen_format(const settings *s);

#endif
