/* The search for the vertices of the lower envelope over two parts: the isolated pairs that have
 * one more shortest path than the parts have dimensions. A search for the largest distance leaves
 * out the blocks that are below a floor, or hold no maximum. */
#ifndef TAUT_ORACLE_ENVELOPE_HUNT_H
#define TAUT_ORACLE_ENVELOPE_HUNT_H

#include "oracle/decomp/envelope/pair.h"
#include "oracle/decomp/envelope/tile.h"

/* All threads share it. */
typedef struct {
    const taut_atlas *atlas;
    bool seeks_maximum;
    _Atomic double floor;     /* a distance that some pair has; it rises as pairs are found */
    const taut_box *boxes[2]; /* blocks that miss these are left out; or NULL */
} taut_hunt;

/* A place that is not settled, and a bound there: an upper one on the distance, or for a centre a
 * lower one on the radius. */
typedef struct {
    double s[2], t[2]; /* in the frame */
    double bound;
    int unit; /* as a pair's */
} taut_doubt;

typedef TAUT_ARRAY(taut_doubt) taut_doubts;

/* A zeroed one is empty. */
typedef struct {
    taut_pair_list pairs;
    taut_doubts doubts;
    taut_doubts curves; /* a pair on each curve along which enough paths are shortest */
    double unsearched;  /* bounds the distance on what was left by being stopped, or is 0 */
} taut_catch;

/* Adds what it finds between two tiles that have looked. */
taut_status taut_hunt_tiles(taut_catch *found, taut_hunt *hunt, taut_context *context,
                            const taut_tile *s, const taut_tile *t);

void taut_hunt_raise(taut_hunt *hunt, double floor);

/* Adds a doubt at a pair. */
void taut_catch_doubt(taut_catch *found, const taut_pair *pair);

/* Bounds the distance on all that it holds or has left. */
double taut_catch_bound(const taut_catch *found);

/* Moves all of other to the end. */
void taut_catch_absorb(taut_catch *found, taut_catch *other);
void taut_catch_clear(taut_catch *found);

/* Keeps the pairs of the largest distance, and the doubts that reach it. Once it is stopped, those
 * that only an exact comparison would place count as unsearched. */
taut_status taut_catch_keep_farthest(taut_catch *found, taut_context *context);

#endif
