#include "oracle/extremes/survey.h"

taut_interval taut_tree_reach(const taut_tree *tree, const taut_part *part)
{
    taut_interval reach = {0, INFINITY};
    for (int c = 0; c <= part->patch.dimension; c++) {
        double span = 0;
        for (int other = 0; other <= part->patch.dimension; other++)
            if (other != c)
                span = fmax(
                    span,
                    taut_distance_bounds(part->patch.corners[c], part->patch.corners[other]).high);
        taut_interval length = taut_port_label(tree, part->wedges[c])->length;
        reach.low = fmax(reach.low, taut_below(length.low - span));
        reach.high = fmin(reach.high, taut_above(length.high + span));
    }
    return reach;
}

double taut_tree_farthest(const taut_tree *tree, const taut_atlas *atlas)
{
    double farthest = 0;
    for (int i = 0; i < atlas->boundary_parts; i++)
        farthest = fmax(farthest, taut_port_label(tree, atlas->parts.at[i].wedges[0])->length.low);
    return farthest;
}

static taut_status add_station(taut_survey *survey, taut_context *context, const taut_atlas *atlas,
                               int station, const taut_part *part)
{
    taut_tile tile;
    taut_point point;
    taut_tree tree;
    taut_tile_init(&tile, atlas, part);
    taut_point_init(&point);
    taut_tile_centre(&point, &tile);
    taut_status status = taut_tree_init(&tree, context, atlas->domain, &point, NULL);
    for (int i = 0; status == TAUT_OK && i < atlas->parts.count; i++) {
        taut_interval reach = taut_tree_reach(&tree, &atlas->parts.at[i]);
        survey->reaches[i][station] =
            (taut_interval){reach.low, part->only_wedge < 0 ? reach.high : INFINITY};
    }
    if (status == TAUT_OK && station < TAUT_OUTPOSTS)
        survey->farthest = fmax(survey->farthest, taut_tree_farthest(&tree, atlas));
    taut_tree_clear(&tree);
    taut_point_clear(&point);
    return status;
}

/* The second and third go back and forth, which tends to find a diameter's ends. */
static double outpost_merit(const taut_interval *reaches, int station)
{
    double merit = INFINITY;
    for (int i = station < 3 ? FLINT_MAX(station - 1, 0) : 0; i < station; i++)
        merit = fmin(merit, reaches[i].low);
    return merit;
}

/* Near the middle, and then not too near another hub. */
static double hub_merit(const taut_interval *reaches, int station)
{
    double farthest = 0, nearest = station > TAUT_OUTPOSTS ? INFINITY : 0;
    for (int i = 0; i < station; i++) {
        if (i < TAUT_OUTPOSTS)
            farthest = fmax(farthest, isinf(reaches[i].high) ? reaches[i].low : reaches[i].high);
        else
            nearest = fmin(nearest, reaches[i].low);
    }
    return fmin(nearest, farthest / 4) - farthest;
}

taut_status taut_survey_init(taut_survey *survey, taut_context *context, const taut_atlas *atlas)
{
    *survey = (taut_survey){taut_allocate((size_t)atlas->parts.count, sizeof *survey->reaches), 0};
    for (int station = 0; station < TAUT_STATIONS; station++) {
        bool is_hub = station >= TAUT_OUTPOSTS;
        int best = is_hub ? atlas->boundary_parts : 0;
        double best_merit = -INFINITY;
        for (int i = 0; i < atlas->parts.count; i++) {
            double merit = (is_hub ? hub_merit : outpost_merit)(survey->reaches[i], station);
            if (atlas->parts.at[i].patch.dimension == (is_hub ? 2 : 0) && merit > best_merit) {
                best = i;
                best_merit = merit;
            }
        }
        TAUT_TRY(taut_poll(context));
        TAUT_TRY(add_station(survey, context, atlas, station, &atlas->parts.at[best]));
    }
    return TAUT_OK;
}

void taut_survey_clear(taut_survey *survey)
{
    free(survey->reaches);
}

double taut_survey_apart(const taut_survey *survey, int a, int b)
{
    double apart = INFINITY;
    for (int i = 0; i < TAUT_STATIONS; i++) {
        double through = survey->reaches[a][i].high + survey->reaches[b][i].high;
        apart = through < apart ? through : apart;
    }
    return taut_above(apart);
}

double taut_survey_radius(const taut_survey *survey, int part)
{
    double radius = 0;
    for (int i = 0; i < TAUT_OUTPOSTS; i++)
        radius = fmax(radius, survey->reaches[part][i].low);
    return radius;
}
