/* The command line of taut-fuzz. */
#ifndef TAUT_FUZZ_SETTINGS_H
#define TAUT_FUZZ_SETTINGS_H

#include "fuzz/base.h"

typedef enum { GENERATE, RUN, SHRINK, CORPUS, MERGE, COMMANDS } command_kind;
typedef enum {
    PATH_QUERY,
    VISIBLE_QUERY,
    FARTHEST_QUERY,
    ROOT_QUERY,
    EVENTS_QUERY,
    DIAMETER_QUERY,
    CENTER_QUERY,
    QUERY_KINDS
} query_kind;

extern const char *const query_names[QUERY_KINDS];

typedef struct {
    command_kind command;
    const char **operands; /* NULL after the last */
    int operand_count;
    char **program; /* its words, up to NULL; NULL if there is none */
    taut_context *context;
    taut_context *sharder; /* has the option "shard"; or NULL */

    /* What is generated. */
    uint64_t seed;
    int domains, per_domain;
    int vertices;      /* 0: small at first, then mixed */
    unsigned families; /* a bit for each; 0 for the usual mix */
    unsigned queries;  /* a bit for each kind */
    const char *from;
    bool ulps, single_precision;

    /* What the program does not claim to support. */
    bool no_pinches, no_boundary_ends, no_islands, no_flat_vertices, no_extremes;

    /* How it is driven and judged. The strings are as given, or NULL. */
    double timeout, deadline;
    const char *pinch, *rel, *abs, *snap;
    const char *ignore; /* kinds of fault, with commas */
    bool no_shrink;
    int keep;

    const char *out, *output, *format;
    bool quiet, stats;
} settings;

/* Exits after help, and on bad usage. */
void settings_parse(settings *s, int argc, char **argv);

void settings_clear(settings *s);

/* Sets one of the library's options, or dies. */
void set_option(const settings *s, const char *name, const char *value);

/* Whether the time budget is used up, or the user has pressed Ctrl-C. */
bool must_stop(const settings *s);
bool was_interrupted(void);

#endif
