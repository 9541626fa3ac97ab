/* An item of a result as a shard has written it.
 *
 * A merge rebuilds the structure of a result, but not the exact numbers of its items: the events of
 * the boundary, or the vertices of an envelope. So it gives
 * the writer an array of these beside the geometry, one for each item and in their order, and the
 * writer copies them instead of computing. For any other result that array is NULL. */
#ifndef TAUT_ORACLE_IO_WRITE_STORED_H
#define TAUT_ORACLE_IO_WRITE_STORED_H

#include "oracle/base/context.h"

/* The spans point into a part. */
typedef struct {
    /* Of an event: its point, and its members before "cells". Of an envelope's vertex: all of it.
     */
    taut_span text, json;
    taut_span causes; /* the entries of an event's "causes" */

    /* Of an envelope's vertex. */
    uint64_t ties;
    bool has_extra_paths;
} taut_stored_item;

typedef TAUT_ARRAY(taut_stored_item) taut_stored_items;

static inline void taut_add_stored(taut_text *out, taut_span stored)
{
    taut_text_add_bytes(out, stored.at, stored.size);
}

#endif
