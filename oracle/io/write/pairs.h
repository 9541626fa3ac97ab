/* What the formats of a list of pairs share. */
#ifndef TAUT_ORACLE_IO_WRITE_PAIRS_H
#define TAUT_ORACLE_IO_WRITE_PAIRS_H

#include "oracle/envelope/pairs.h"
#include "oracle/io/write/results.h"
#include "oracle/io/write/stored.h"

/* Fails unless pairs can be written in the sink's format. */
taut_status taut_require_pairs_format(const taut_sink *sink, taut_context *context);

/* As taut_write_pairs, for a list that is no shard's share. stored has its entries, or is NULL. */
taut_status taut_write_whole_pairs(const taut_sink *sink, taut_context *context,
                                   const taut_pairs *pairs, const taut_stored_item *stored);

/* The JSON members of the result, without its remarks. */
void taut_add_pairs_members(taut_text *out, const taut_options *options, const taut_pairs *pairs);

/* pairs_picture.c: a whole picture, and the pairs alone. After a stop some are left out, and the
 * first then returns false. */
bool taut_add_pairs_picture(taut_text *out, const taut_pairs *pairs);
void taut_svg_pairs(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs);

void taut_add_json_entry(taut_text *out, const taut_options *options, const taut_pairs *pairs,
                         int index);
void taut_add_text_entry(taut_text *out, const taut_options *options, const taut_pairs *pairs,
                         int index);
/* More than its ends' dimensions call for. */
bool taut_entry_has_extra_paths(const taut_entry *entry);

#endif
