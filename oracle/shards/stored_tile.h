/* The arrangement of one tile (plane/arrangement.h) as bytes, and back. Each function that writes
 * stands beside the one that reads. Time and size are linear in the arrangement.
 *
 * The reader does not prove the geometry again. It checks what the assembly, the writers and the
 * envelope take for granted: that each index is in range, that the graph has its rotation system
 * and its regions consistent, and that each curve exists. */
#ifndef TAUT_ORACLE_SHARDS_STORED_TILE_H
#define TAUT_ORACLE_SHARDS_STORED_TILE_H

#include "exact/support/table.h"
#include "oracle/base/bytes.h"
#include "oracle/decomposition/plane/arrangement.h"

typedef struct {
    taut_text *out;
    const taut_arrangement *tile;
    taut_table numbers; /* of the tile's certificates, by address */
} taut_tile_writer;

/* After a failure of the reader, the tile is fit to be cleared and for nothing else. */
typedef struct {
    taut_reader *in;
    taut_arrangement *tile;
    taut_kernel *kernel;
    const taut_plane_request *request;
} taut_tile_reader;

/* Fails the reader unless the condition holds. Returns whether it is still sound. */
static inline bool taut_expect(taut_reader *in, bool holds)
{
    in->has_failed = in->has_failed || !holds;
    return !in->has_failed;
}

/* An index below the count, or -1 for none. */
static inline void taut_put_optional(taut_text *out, int index)
{
    taut_put_number(out, (uint64_t)index + 1);
}

static inline int taut_get_optional(taut_reader *in, int count)
{
    return taut_get_below(in, count + 1) - 1;
}

/* ---- tile_graph.c ---- */

/* For a tile that is done. The reader fills in an open one, and also fails if it is stopped. */
void taut_put_arrangement(taut_text *out, const taut_arrangement *tile);
void taut_get_arrangement(taut_tile_reader *r);

/* ---- tile_curves.c ---- */

/* The tile's certificates and curves. The rest refers to those, so they come first. */
void taut_put_curves(taut_tile_writer *w);
void taut_get_curves(taut_tile_reader *r);

/* A certificate of the tile, by its number. NULL after a failure. */
void taut_put_cause(taut_tile_writer *w, const taut_certificate *cause);
const taut_certificate *taut_get_cause(taut_tile_reader *r);

/* ---- tile_points.c ---- */

/* The reader initialises the name. */
void taut_put_point_name(taut_text *out, const taut_point_name *name);
void taut_get_point_name(taut_point_name *name, taut_tile_reader *r);

void taut_put_piece(taut_text *out, const taut_edge_piece *piece);
taut_edge_piece taut_get_piece(taut_reader *in);

/* The reader's result belongs to the tile, even after a failure. */
void taut_put_crossing(taut_text *out, const taut_edge_crossing *crossing);
taut_edge_crossing *taut_get_crossing(taut_tile_reader *r);

#endif
