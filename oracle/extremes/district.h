/* A tile in which the centre may lie, with what is known of the farthest points from it.
 *
 * A large one is bounded by the map of one point, since no distance changes faster than the source
 * moves. A small one keeps the blocks in which its farthest points may lie, and hands them on. */
#ifndef TAUT_ORACLE_EXTREMES_DISTRICT_H
#define TAUT_ORACLE_EXTREMES_DISTRICT_H

#include "oracle/extremes/extremes.h"
#include "oracle/extremes/peaks.h"

typedef struct {
    taut_tile tile;
    double low;  /* no point of it has its farthest point nearer */
    double high; /* some point has it as near */
    bool is_measured, has_blocks;
    TAUT_ARRAY(taut_block) blocks;

    /* If they are listed, any centre in the tile solves one of these. */
    bool is_listed;
    taut_problems problems;
} taut_district;

typedef TAUT_ARRAY(taut_district) taut_districts;

/* What all of them share. */
typedef struct {
    const taut_pairs *pairs;
    taut_tiles tiles;
    double ceiling; /* a radius that some point has, at most */
} taut_county;

void taut_district_clear(taut_district *district);

/* Which attempt at its problems its size calls for; -1 for none yet. */
int taut_district_attempt(const taut_district *district, const taut_atlas *atlas);

/* Appends what takes its place: itself with better bounds, its halves, or nothing. It is cleared.
 * If it is stopped, what it appends has true bounds, but may have lost its blocks. */
taut_status taut_district_advance(taut_districts *out, taut_district *district,
                                  taut_context *context, const taut_county *county);

/* center.c: takes over districts that hold all centres. */
taut_status taut_search_districts(taut_pairs *pairs, taut_context *context,
                                  taut_districts *districts);

#endif
