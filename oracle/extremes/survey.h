/* Rough distances from a few points to every part, which rule most of the domain out at once. */
#ifndef TAUT_ORACLE_EXTREMES_SURVEY_H
#define TAUT_ORACLE_EXTREMES_SURVEY_H

#include "oracle/decomp/envelope/pairs.h"
#include "oracle/map/tree.h"

/* Encloses the distance from a tree's source to all points of a part. */
taut_interval taut_tree_reach(const taut_tree *tree, const taut_part *part);

/* Some vertex is at least so far from its source. */
double taut_tree_farthest(const taut_tree *tree, const taut_atlas *atlas);

enum { TAUT_OUTPOSTS = 12, TAUT_HUBS = 4, TAUT_STATIONS = TAUT_OUTPOSTS + TAUT_HUBS };

/* The first stations are vertices, each far from those before. The others are in the middle. */
typedef struct {
    taut_interval (*reaches)[TAUT_STATIONS]; /* by part; high is infinite if no path may pass */
    double farthest;                         /* two vertices are at least so far apart */
} taut_survey;

/* It must be cleared even if it is stopped. */
taut_status taut_survey_init(taut_survey *survey, taut_context *context, const taut_atlas *atlas);
void taut_survey_clear(taut_survey *survey);

/* Bounds the distance between any points of two parts. */
double taut_survey_apart(const taut_survey *survey, int a, int b);

/* From any point of a part, some vertex is at least so far. */
double taut_survey_radius(const taut_survey *survey, int part);

#endif
