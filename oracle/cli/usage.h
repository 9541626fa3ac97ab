/* The commands and flags, with their help. */
#ifndef TAUT_ORACLE_CLI_USAGE_H
#define TAUT_ORACLE_CLI_USAGE_H

#include <stdio.h>

#include "oracle/cli/arguments.h"

typedef struct {
    const char *name, *operands, *summary, *example;
} command_spec;

typedef struct {
    const char *name;
    const char *value; /* what help calls it; NULL for a switch */
    unsigned commands; /* a bit for each that takes it */
    const char *summary;
} flag_spec;

extern const command_spec command_specs[COMMANDS];
/* An entry without a name ends them. */
extern const flag_spec flag_specs[];

void print_overview(FILE *stream);
void print_command_help(command_kind command);

#endif
