/* The command lines of both programs: commands and flags in tables, their help, and complaints. */
#ifndef TAUT_ORACLE_CLI_SYNTAX_H
#define TAUT_ORACLE_CLI_SYNTAX_H

#include <stdbool.h>
#include <stdio.h>

enum { EXIT_ANSWERED = 0, EXIT_REFUTED = 1, EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

#define FOR(command) (1U << (command))

typedef struct {
    const char *name, *operands, *summary, *example;
} command_spec;

typedef struct {
    const char *name;
    const char *value; /* what help calls it; NULL for a switch */
    unsigned commands; /* a bit for each that takes it */
    const char *summary;
} flag_spec;

/* An entry without a name ends each table. */
typedef struct {
    const char *name, *summary, *operands, *footer;
    const command_spec *commands;
    const flag_spec *flags;
    void (*add_to_help)(int command); /* or NULL */
} program_spec;

/* Each program defines it. */
extern const program_spec this_program;

/* Prints the program's name and the message on standard error, and gives EXIT_BAD_INPUT. */
__attribute__((format(printf, 1, 2))) int complain(const char *format, ...);
int complain_of_usage(int command);

/* The command's number. Or else -1, after help, the version or a complaint, with *exit_code set. */
int read_command(int *exit_code, int argc, char **argv);

/* Reads the flag at *words and moves past it. A switch has the value "yes". NULL after a complaint.
 */
const flag_spec *read_flag(const char **value, char ***words, int command);

#endif
