/* Batches: rows are worked on in parallel, some thousands at a time, and written in their order. */
#ifndef TAUT_ORACLE_IO_BATCH_H
#define TAUT_ORACLE_IO_BATCH_H

#include "oracle/io/write/results.h"

typedef struct {
    taut_text text;
    taut_outcome outcome; /* 0 for a bad row */
    char *note;
} taut_row_result;

typedef TAUT_ARRAY(taut_row_result) taut_row_results;

void taut_row_result_clear(taut_row_result *result);

typedef struct taut_batch {
    const taut_domain *domain;
    const taut_claims *rows;
    taut_format format;
    /* Sets the outcome and the text. A failure is noted; without an outcome, the row is bad. */
    taut_status (*work)(taut_row_result *result, taut_context *worker,
                        const struct taut_batch *batch, size_t index);
    const char *separator;
    const taut_canvas *canvas;
    taut_shard shard; /* whose rows are worked on; zero for all */
    /* Adds a finished row to the output in place of its plain text; or NULL. */
    void (*put_row)(taut_text *out, int index, const taut_row_result *result);
    taut_row_results *given; /* by a merge, instead of any work; or NULL */

    taut_row_result *results;
    int *order;   /* in which the current rows are worked on */
    int first;    /* the row of results[0] */
    bool started; /* some row has had text */
    size_t first_refuted;
} taut_batch;

/* The warnings of the domain and then of the rows; NULL after the last. */
const char *taut_batch_warning(const taut_batch *b, size_t index);

/* Adds the rows to out and, if there is a sink, sends out to it as it grows. After a stop the
 * rows that are left are undecided, but given ones end with TAUT_STOPPED. */
taut_status taut_batch_run(taut_text *out, taut_tally *tally, const taut_sink *sink,
                           taut_context *context, taut_batch *b);

/* These set up the two kinds of batch. They fail if the sink's format does not suit the kind. */
taut_status taut_batch_of_paths(taut_batch *b, const taut_sink *sink, taut_context *context,
                                const taut_domain *domain, const taut_claims *queries);
taut_status taut_batch_of_claims(taut_batch *b, const taut_sink *sink, taut_context *context,
                                 const taut_domain *domain, const taut_claims *claims);

/* The whole of the two kinds of batch, with what stands round their rows. */
taut_status taut_write_paths(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             taut_batch *b);
taut_status taut_write_verdicts(taut_tally *tally, const taut_sink *sink, taut_context *context,
                                taut_batch *b);

#endif
