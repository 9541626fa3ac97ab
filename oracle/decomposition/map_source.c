#include "oracle/decomposition/map_source.h"

/* Returns whether that has changed it. */
static bool use_residual(taut_event_curve *curve)
{
    if (curve->shape != TAUT_HYPERBOLA || curve->equations[0] == curve->residual)
        return false;
    curve->functions[1] = curve->equations[0] = curve->residual;
    return true;
}

taut_exact_point *taut_map_source_new(taut_kernel *kernel, const taut_domain *domain,
                                      const taut_arrangement *arrangement,
                                      const taut_point_name *name)
{
    taut_exact_point *given = taut_exact_point_new(kernel, domain, arrangement, name);
    if (!given || !given->solution || name->across != 0 || name->along != 0)
        return given;
    bool has_changed = use_residual(given->curves[0]);
    has_changed = use_residual(given->curves[1]) || has_changed;
    taut_solution *solution = has_changed ? taut_point_solution(given->curves, name) : NULL;
    if (!solution)
        return given;
    taut_exact_point *point = taut_exact_point_of(domain, solution);
    point->solution = solution;
    for (int i = 0; i < 2; i++) {
        point->curves[i] = given->curves[i];
        point->certificates[i] = given->certificates[i];
        given->curves[i] = NULL;
        given->certificates[i] = NULL;
    }
    taut_exact_point_free(given);
    return point;
}
