/* The command line. Flags that are the library's options go straight into the context. */
#ifndef TAUT_ORACLE_CLI_ARGUMENTS_H
#define TAUT_ORACLE_CLI_ARGUMENTS_H

#include "oracle/taut.h"

enum { EXIT_ANSWERED = 0, EXIT_REFUTED = 1, EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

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
    COMMANDS
} command_kind;

typedef struct {
    command_kind command;
    const char *domain, *rows, *index; /* files */
    const char *from, *to;
    const char *output, *picture;
    taut_targets targets;
    taut_case which;
    taut_format format;
    bool stats, quiet;
} arguments;

/* Returns whether there is a command to run. If not, help or an error has been printed, and
 * *exit_code is set. */
bool parse_arguments(arguments *parsed, int *exit_code, taut_context *context, int argc,
                     char **argv);

/* Prints "taut: " and the message on standard error, and gives EXIT_BAD_INPUT. */
__attribute__((format(printf, 1, 2))) int complain(const char *format, ...);

#endif
