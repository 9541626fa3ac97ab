/* Batches: rows are worked on in parallel, a block at a time, and written in their order. */
#ifndef TAUT_ORACLE_IO_BATCH_H
#define TAUT_ORACLE_IO_BATCH_H

#include "oracle/io/write/results.h"

typedef struct {
    taut_text text;
    taut_outcome outcome; /* 0 for a bad row */
    char *note;
} taut_row_result;

typedef struct taut_batch {
    const taut_domain *domain;
    const taut_claims *rows;
    taut_format format;
    /* Sets the outcome and the text. A failure is noted; without an outcome, the row is bad. */
    taut_status (*work)(taut_row_result *result, taut_context *worker,
                        const struct taut_batch *batch, size_t index);
    const char *separator;
    const taut_canvas *canvas;

    taut_row_result *results;
    int *order;   /* in which the block's rows are worked on */
    int first;    /* the row of results[0] */
    bool started; /* some row has had text */
    size_t first_refuted;
} taut_batch;

/* Adds the rows to out and, if there is a sink, sends out to it after each block. */
taut_status taut_batch_run(taut_text *out, taut_tally *tally, const taut_sink *sink,
                           taut_context *context, taut_batch *b);

#endif
