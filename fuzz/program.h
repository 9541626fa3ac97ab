/* The program under test: a child process that is sent a line and answers with one. */
#ifndef TAUT_FUZZ_PROGRAM_H
#define TAUT_FUZZ_PROGRAM_H

#include <sys/types.h>

#include "fuzz/settings.h"

enum { KEPT_ERROR_BYTES = 1500 };

typedef enum { REPLIED, CRASHED, HUNG, FLOODED, INTERRUPTED } reply_kind;

typedef struct {
    const settings *settings;
    pid_t pid; /* 0 while it is not running */
    int input, output, errors;
    double slowest; /* of its replies, start-up included; 0 before the first */

    char *reply; /* all that came, up to and maybe past the first line's end */
    size_t size, capacity;
    char last_errors[KEPT_ERROR_BYTES + 1];
    int wait_status;
} program;

void program_init(program *p, const settings *s);
void program_clear(program *p);

/* Starts it if need be, and dies if that is impossible. Unless it replied, it is then stopped. */
reply_kind program_ask(program *p, const char *request, int queries, double timeout);

/* Ends it, and whatever it started, so that the next request meets a fresh one. */
void program_stop(program *p);

#endif
