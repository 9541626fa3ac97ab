/* The context: options, the last message, callbacks, and one thread's working memory. */
#ifndef TAUT_ORACLE_BASE_CONTEXT_H
#define TAUT_ORACLE_BASE_CONTEXT_H

#include "exact/rational.h"
#include "filters/expression.h"
#include "oracle/base/cache.h"
#include "oracle/base/call.h"

/* The cleanup idiom: a function that owns something sets it up, calls a worker that may leave
 * early through this macro, and clears it whatever the worker returned. */
#define TAUT_TRY(call)                                                                             \
    do {                                                                                           \
        taut_status tried = (call);                                                                \
        if (tried != TAUT_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

enum { TAUT_MAX_DIGITS = 100000, TAUT_MAX_THREADS = 1024, TAUT_MAX_SHARDS = 1000000 };

/* Shard number of count; a zeroed one is the whole job. Number 0 is another name for the last. */
typedef struct {
    int number, count;
} taut_shard;

/* Counted from 0. The turn moves on by one after each round, so that no period in a job's units
 * gives one shard all the hard ones. */
static inline int taut_owner_of(long unit, int shards)
{
    return (int)((unit + unit / shards) % shards);
}

static inline bool taut_shard_owns(taut_shard shard, long unit)
{
    return shard.count == 0 ||
           (taut_owner_of(unit, shard.count) + 1 - shard.number) % shard.count == 0;
}

typedef enum { TAUT_PINCH_BY_FORMAT, TAUT_PINCH_OPEN, TAUT_PINCH_BLOCKED } taut_pinch_rule;
typedef enum { TAUT_DECIMAL_DETECT, TAUT_DECIMAL_POINT, TAUT_DECIMAL_COMMA } taut_decimal_mark;

typedef enum {
    TAUT_INPUT_DETECT,
    TAUT_INPUT_WKT,
    TAUT_INPUT_GEOJSON,
    TAUT_INPUT_MESH,
    TAUT_INPUT_MAP,
    TAUT_INPUT_TRIVIS,
    TAUT_INPUT_VISILIBITY,
    TAUT_INPUT_CGSHOP,
    TAUT_INPUT_EXTREMITY,
    TAUT_INPUT_CSV
} taut_input_format;

/* The values of "input-format", in the order above; NULL ends them. */
extern const char *const taut_input_format_names[];

typedef struct {
    taut_input_format input_format;
    taut_rounding numbers;
    taut_decimal_mark decimal;
    taut_pinch_rule pinch;
    bool overlap, obstacles, all, general_position, minpoly, by_decomposition, strict,
        no_signatures;
    int digits, threads, max_paths;
    taut_shard shard;
    taut_xy *boxes[2][2]; /* opposite corners, for s and for t; or NULL, as in a forked context */
    taut_xy *locate;      /* or NULL, as in a forked context */
    int component, event; /* or -1 */
    double deadline;      /* on the monotonic clock; 0 for none */
    fmpq rel, abs, snap;
    fmpq flatten; /* 0 for the usual */
    bool snap_is_set, digits_are_set;
} taut_options;

/* Within one call of the library (call.h), a stop is final. */
typedef struct {
    bool is_in_call;
    double grace;      /* seconds for which a writing call goes on after it sees a cause; or 0 */
    const char *cause; /* or NULL */
    double first_poll; /* times on the monotonic clock, or 0 */
    double ends_at;
    bool has_stopped; /* a poll has failed */
    unsigned steps;   /* that taut_step has counted */
} taut_stop_state;

struct taut_context {
    taut_options options;
    taut_stop_state stop;
    double stopped_after; /* seconds of work in the last call that was stopped */
    taut_kernel kernel;
    taut_text message;
    void (*note)(void *data, const char *text);
    void *note_data;
    void (*warning)(void *data, const char *text);
    void *warning_data;
    bool (*interrupted)(void *data);
    void *interrupt_data;
    void (*progress)(void *data, const taut_progress *progress);
    void *progress_data;
    double reported;         /* when it was last called */
    taut_cache_slot search;  /* the working memory of paths/search.c */
    uint64_t searches;       /* path queries that no index answered */
    const taut_index *index; /* or NULL */
    taut_expression scratch; /* of its queries */
};

void taut_options_init(taut_options *options);
void taut_options_clear(taut_options *options);

/* These add a line of a name and a value for each option that has a say in how a domain is read, in
 * what is written of it, or in how rows are read and judged. */
void taut_describe_reading_options(taut_text *out, const taut_options *options);
void taut_describe_output_options(taut_text *out, const taut_options *options);
void taut_describe_row_options(taut_text *out, const taut_options *options);

/* A context for another thread, with the same options, and no notes or progress. Joining frees it.
 */
taut_context *taut_context_fork(const taut_context *context);
void taut_context_join(taut_context *context, taut_context *forked);

__attribute__((format(printf, 2, 3))) void taut_set_message(taut_context *context,
                                                            const char *format, ...);
/* Sets the message and gives the status. */
#define TAUT_FAIL(context, status, ...) (taut_set_message(context, __VA_ARGS__), status)

/* Puts "name:line: " before the message, or "name: " for line 0, and passes the status on. */
taut_status taut_fail_at(taut_context *context, taut_status status, const char *name, int line);

__attribute__((format(printf, 2, 3))) void taut_note(taut_context *context, const char *format,
                                                     ...);

/* Passes progress on, a few times a second at most. */
void taut_report(taut_context *context, const taut_progress *progress);
void taut_report_count(taut_context *context, const char *what, size_t done, size_t total);

/* The values of "case", in the order of taut_case; NULL ends them. */
extern const char *const taut_case_names[];

/* The same for taut_format. */
extern const char *const taut_format_names[];

/* Fails for a case outside a range, and says what does not have it. */
taut_status taut_require_case(taut_context *context, taut_case which, taut_case first,
                              taut_case last, const char *what);

double taut_seconds_now(void);

/* TAUT_STOPPED once the time is up or the caller interrupts. */
taut_status taut_poll(taut_context *context);
/* The same if a poll has failed in this call, and without asking anew. A sign may have been given
 * up since, so work that made any must end with this before its result is kept. */
static inline taut_status taut_check_stop(taut_context *context)
{
    return context->stop.has_stopped ? taut_poll(context) : TAUT_OK;
}
/* Counts one short step of a loop, and polls after many. So a small file is always read whole, and
 * the work on it can say what it has left undecided. A context of NULL never stops. */
static inline taut_status taut_step(taut_context *context)
{
    enum { STEPS_BETWEEN_POLLS = 1024 };
    return !context || ++context->stop.steps % STEPS_BETWEEN_POLLS ? TAUT_OK : taut_poll(context);
}
/* Between these two, polls pass for so many more seconds. That serves to put in order what was
 * proved before a stop. */
taut_stop_state taut_defer_stop(taut_context *context, double seconds);
void taut_resume_stop(taut_context *context, taut_stop_state before);
/* taut_poll as a callback, for a context. */
bool taut_is_stopped(void *context);

#endif
