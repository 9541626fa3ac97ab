/* Parts: what the shards of a job write, and a merge reads. docs/part-format.md has their bytes.
 * Not in the paper.
 *
 * A job is a list of units of work (rows, obstacle edges, triangles or tiles) whose results do not
 * depend on each other. Shard K of N does the units that it owns, and a merge puts all results in
 * the units' order, as one process does with those of its threads. So the output is the same.
 *
 * The functions of taut.h that write either a whole result or a shard's part are in this folder,
 * each beside its kind of part. */
#ifndef TAUT_ORACLE_SHARDS_PARTS_H
#define TAUT_ORACLE_SHARDS_PARTS_H

#include "oracle/base/bytes.h"
#include "oracle/envelope/pairs.h"
#include "oracle/io/write/stored.h"

typedef struct {
    char *name, *command, *job;
    taut_text bytes;
    int version; /* of its format */
    taut_shard shard;
    taut_format format;
    taut_reader data;
} taut_shard_file;

struct taut_parts {
    TAUT_ARRAY(taut_shard_file) all; /* by shard */
};

/* A part has the first format version that can hold it, so that older releases read all they can.
 */
enum { TAUT_PLAIN_PART = 1, TAUT_PART_WITH_WARNINGS = 2, TAUT_PART_WITH_TILES = 3 };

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

/* Moves each reader past data that the merge has no use for. */
void taut_skip_rest(taut_parts *parts);

/* ---- events.c, vertices.c and rows.c: each merges one kind of part, and writes the result ---- */

taut_status taut_merge_decomposition(const taut_sink *sink, taut_context *context,
                                     taut_parts *parts, const taut_domain *domain, taut_case which);
taut_status taut_merge_envelope(const taut_sink *sink, taut_context *context, taut_parts *parts,
                                const taut_domain *domain, taut_case which);
taut_status taut_merge_rows(taut_tally *tally, const taut_sink *sink, taut_context *context,
                            taut_parts *parts);

/* ---- tiles.c: a decomposition of the domain. It is the last thing in a part ---- */

void taut_put_tiles(taut_text *data, const taut_subdivision *share, taut_shard shard);

/* The assembled decomposition, for the caller to free; NULL after a failure. The request and the
 * box are those that the job gives taut_subdivide. */
taut_status taut_merge_tiles(taut_subdivision **all, taut_context *context, taut_parts *parts,
                             const taut_plane_request *request, const taut_box *box);

#endif
