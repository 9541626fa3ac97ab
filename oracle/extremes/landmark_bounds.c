#include "oracle/extremes/landmark_bounds.h"

taut_interval taut_tree_distance_bounds(const taut_tree *tree, const taut_simplex *simplex)
{
    taut_interval distance = {0, INFINITY};
    for (int c = 0; c <= simplex->param.dimension; c++) {
        double span = 0;
        for (int other = 0; other <= simplex->param.dimension; other++)
            if (other != c)
                span = fmax(span, taut_distance_bounds(simplex->param.corners[c],
                                                       simplex->param.corners[other])
                                      .high);
        taut_interval length = taut_generator_label(tree, simplex->wedges[c])->length;
        distance.low = fmax(distance.low, taut_below(length.low - span));
        distance.high = fmin(distance.high, taut_above(length.high + span));
    }
    return distance;
}

double taut_tree_farthest(const taut_tree *tree, const taut_search_space *space)
{
    double farthest = 0;
    for (int i = 0; i < space->boundary_simplices; i++)
        farthest = fmax(farthest,
                        taut_generator_label(tree, space->simplices.at[i].wedges[0])->length.low);
    return farthest;
}

static taut_status add_landmark(taut_landmark_bounds *landmark_bounds, taut_context *context,
                                const taut_search_space *space, int landmark,
                                const taut_simplex *simplex)
{
    taut_subsimplex subsimplex;
    taut_point point;
    taut_tree tree;
    taut_subsimplex_init(&subsimplex, space, simplex);
    taut_point_init(&point);
    taut_subsimplex_centre(&point, &subsimplex);
    taut_status status = taut_tree_init(&tree, context, space->domain, &point, NULL);
    for (int i = 0; status == TAUT_OK && i < space->simplices.count; i++) {
        taut_interval distance = taut_tree_distance_bounds(&tree, &space->simplices.at[i]);
        landmark_bounds->distances[i][landmark] =
            (taut_interval){distance.low, simplex->only_wedge < 0 ? distance.high : INFINITY};
    }
    if (status == TAUT_OK && landmark < TAUT_PERIPHERAL_LANDMARKS)
        landmark_bounds->farthest =
            fmax(landmark_bounds->farthest, taut_tree_farthest(&tree, space));
    taut_tree_clear(&tree);
    taut_point_clear(&point);
    return status;
}

/* The second and third go back and forth, which tends to find a diameter's ends. */
static double peripheral_merit(const taut_interval *distances, int landmark)
{
    double merit = INFINITY;
    for (int i = landmark < 3 ? FLINT_MAX(landmark - 1, 0) : 0; i < landmark; i++)
        merit = fmin(merit, distances[i].low);
    return merit;
}

/* Near the middle, and then not too near another central landmark. */
static double central_merit(const taut_interval *distances, int landmark)
{
    double farthest = 0, nearest = landmark > TAUT_PERIPHERAL_LANDMARKS ? INFINITY : 0;
    for (int i = 0; i < landmark; i++) {
        if (i < TAUT_PERIPHERAL_LANDMARKS)
            farthest =
                fmax(farthest, isinf(distances[i].high) ? distances[i].low : distances[i].high);
        else
            nearest = fmin(nearest, distances[i].low);
    }
    return fmin(nearest, farthest / 4) - farthest;
}

taut_status taut_landmark_bounds_init(taut_landmark_bounds *landmark_bounds, taut_context *context,
                                      const taut_search_space *space)
{
    *landmark_bounds = (taut_landmark_bounds){
        taut_allocate((size_t)space->simplices.count, sizeof *landmark_bounds->distances), 0};
    for (int landmark = 0; landmark < TAUT_BOUNDING_LANDMARKS; landmark++) {
        bool is_central = landmark >= TAUT_PERIPHERAL_LANDMARKS;
        int best = is_central ? space->boundary_simplices : 0;
        double best_merit = -INFINITY;
        for (int i = 0; i < space->simplices.count; i++) {
            double merit = (is_central ? central_merit
                                       : peripheral_merit)(landmark_bounds->distances[i], landmark);
            if (space->simplices.at[i].param.dimension == (is_central ? 2 : 0) &&
                merit > best_merit) {
                best = i;
                best_merit = merit;
            }
        }
        TAUT_TRY(taut_poll(context));
        TAUT_TRY(
            add_landmark(landmark_bounds, context, space, landmark, &space->simplices.at[best]));
    }
    return TAUT_OK;
}

void taut_landmark_bounds_clear(taut_landmark_bounds *landmark_bounds)
{
    free(landmark_bounds->distances);
}

double taut_landmark_distance_bound(const taut_landmark_bounds *landmark_bounds, int a, int b)
{
    double apart = INFINITY;
    for (int i = 0; i < TAUT_BOUNDING_LANDMARKS; i++) {
        double through =
            landmark_bounds->distances[a][i].high + landmark_bounds->distances[b][i].high;
        apart = through < apart ? through : apart;
    }
    return taut_above(apart);
}

double taut_landmark_radius_bound(const taut_landmark_bounds *landmark_bounds, int simplex)
{
    double radius = 0;
    for (int i = 0; i < TAUT_PERIPHERAL_LANDMARKS; i++)
        radius = fmax(radius, landmark_bounds->distances[simplex][i].low);
    return radius;
}
