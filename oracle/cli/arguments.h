/* The command line. Flags that are the library's options go straight into the context. */
#ifndef TAUT_ORACLE_CLI_ARGUMENTS_H
#define TAUT_ORACLE_CLI_ARGUMENTS_H

#include "oracle/cli/syntax.h"
#include "oracle/taut.h"

typedef enum {
    INFO,
    PATH,
    VISIBLE,
    CHECK,
    MAP,
    FARTHEST,
    ENVELOPE,
    DECOMPOSE,
    DIAMETER,
    CENTER,
    INDEX,
    CONVERT,
    MERGE,
    COMMANDS
} command_kind;

typedef struct {
    command_kind command;
    const char *domain, *rows, *index; /* files */
    char **parts;                      /* the same, of a merge */
    int part_count;
    const char *from, *to;
    const char *output, *picture;
    taut_targets targets;
    taut_case which;
    taut_format format;
    bool has_format; /* by a flag or an extension */
    bool is_shard, stats, quiet;
} arguments;

/* Returns whether there is a command to run. If not, help or an error has been printed, and
 * *exit_code is set. The caller frees the list of parts. */
bool parse_arguments(arguments *parsed, int *exit_code, taut_context *context, int argc,
                     char **argv);

#endif
