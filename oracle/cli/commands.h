/* What each command does, through taut.h, once its files are loaded. */
#ifndef TAUT_ORACLE_CLI_COMMANDS_H
#define TAUT_ORACLE_CLI_COMMANDS_H

#include "oracle/cli/arguments.h"

typedef struct {
    arguments arguments;
    taut_context *context;
    taut_domain *domain;
    taut_claims *rows;
    taut_index *index;
    taut_parts *parts;
    char **words; /* of the command line */
    taut_xy *from, *to;
    taut_tally tally;
    size_t warnings;
    bool is_stopped; /* before its files were loaded */
    bool silent;     /* notes are not printed */
} job;

taut_status run_command(job *j, const taut_sink *sink);

#endif
