/* Parts: what the shards of a job write, and a merge reads. docs/part-format.md has their bytes. */
#ifndef TAUT_ORACLE_SHARDS_PARTS_H
#define TAUT_ORACLE_SHARDS_PARTS_H

#include "oracle/base/bytes.h"
#include "oracle/envelope/pairs.h"

typedef struct {
    char *name, *command, *job;
    taut_text bytes;
    taut_shard shard;
    taut_format format;
    taut_reader data;
} taut_shard_file;

struct taut_parts {
    TAUT_ARRAY(taut_shard_file) all; /* by shard */
};

/* A part has the first format version that can hold it, so that older releases read all they can.
 */
enum { TAUT_PLAIN_PART = 1, TAUT_PART_WITH_WARNINGS = 2 };

/* parts.c: as taut_write_part, for a given shard and format version. */
taut_status taut_write_shard_part(const taut_sink *sink, taut_context *context, taut_shard shard,
                                  int version, const char *command, const char *job,
                                  taut_span data);

/* ---- job.c ---- */

/* A job is lines of a name and a value: all that its result depends on. */
void taut_describe_job(taut_text *job, const taut_options *options, const taut_domain *domain);

/* A job on the whole domain takes that along. */
void taut_put_domain(taut_text *data, const taut_domain *domain);

/* Writes the data as a part of such a job, and clears it. */
taut_status taut_write_domain_part(const taut_sink *sink, taut_context *context,
                                   const char *command, const taut_domain *domain, taut_case which,
                                   taut_shard shard, taut_text *data);

/* Fails unless each reader has read all its data. */
taut_status taut_require_read(taut_context *context, const taut_parts *parts);

/* ---- The kinds of part: each is written from a shard's share, and merged into a whole result ----
 */

taut_status taut_write_decomposition_part(const taut_sink *sink, taut_context *context,
                                          const taut_decomposition *share);
taut_status taut_merge_decomposition(const taut_sink *sink, taut_context *context,
                                     taut_parts *parts, const taut_domain *domain, taut_case which);

taut_status taut_write_envelope_part(const taut_sink *sink, taut_context *context,
                                     const taut_pairs *share);
taut_status taut_merge_envelope(const taut_sink *sink, taut_context *context, taut_parts *parts,
                                const taut_domain *domain, taut_case which);

taut_status taut_merge_rows(taut_tally *tally, const taut_sink *sink, taut_context *context,
                            taut_parts *parts);

/* A shard leaves the plots of the others open. */
enum { TAUT_PLOT_OPEN, TAUT_PLOT_SETTLED, TAUT_PLOT_HALVED, TAUT_PLOT_STATES };

/* plots.c */
void taut_put_plots(taut_text *data, taut_context *context, const taut_subdivision *share,
                    bool with_points);
/* overlay.c. Junctions come back as their boxes and their JSON, unless exact ones are wanted. The
 * result is NULL if a reader fails, and after TAUT_STOPPED. */
taut_status taut_get_plots(taut_subdivision **plots, taut_context *context, taut_parts *parts,
                           const taut_domain *domain, taut_case which, int component,
                           bool with_exact_junctions);

#endif
