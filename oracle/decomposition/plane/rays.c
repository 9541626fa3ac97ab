/* The sign of a locus whose anchors are in line, and which is zero on a ray beyond them.
 *
 * A distance is the step along that line, plus a rest of y^2 / (distance + step) for the step y
 * across. The anchor at which the ray starts has the largest rest, which is zero on the ray alone,
 * and the others' are shares of that. So the variables leave their values on the ray at known
 * rates, and the function is that rest times a mean of its derivative on the way. */
#include "oracle/decomposition/plane/locus.h"

enum { MOST_HALVINGS = 4 };

typedef struct {
    const taut_locus *locus;
    taut_ball on_ray[3], rates[3];
} departure;

/* Of the derivative, while the rest is in a range. */
static int sign_on_the_way(const departure *d, double low, double high, int halvings)
{
    taut_ball at[3] = {{0}}, sum = {0, 0};
    for (int i = 0; i + 1 < d->locus->count; i++)
        at[i] = taut_ball_add(
            d->on_ray[i], taut_ball_multiply(d->rates[i], taut_ball_hull((taut_ball){low, 0},
                                                                         (taut_ball){high, 0})));
    for (int i = 0; i + 1 < d->locus->count; i++) {
        taut_ball value, slope = {0, INFINITY};
        taut_terms_in_doubles(&value, &slope, &d->locus->certificate->function, at, i);
        sum = taut_ball_add(sum, taut_ball_multiply(slope, d->rates[i]));
    }
    if (taut_ball_sign(sum) || halvings == 0)
        return taut_ball_sign(sum);
    int sign = sign_on_the_way(d, low, (low + high) / 2, halvings - 1);
    return sign && sign == sign_on_the_way(d, (low + high) / 2, high, halvings - 1) ? sign : 0;
}

static taut_ball step_between(const taut_locus *locus, const taut_ball from[2],
                              const taut_ball to[2])
{
    return taut_ball_add(
        taut_ball_multiply(locus->direction[0], taut_ball_subtract(to[0], from[0])),
        taut_ball_multiply(locus->direction[1], taut_ball_subtract(to[1], from[1])));
}

int taut_sign_beside_ray(const taut_locus *locus, const taut_area *area)
{
    int side = taut_ball_sign(step_between(locus, locus->points[1], area->at));
    int start = side > 0 ? locus->count - 1 : 0;
    if (side == 0 || !locus->holds_rays[side > 0])
        return 0;
    taut_ball sums[4] = {{0}}, shares[4] = {{0}}, rest = {0, 0};
    for (int i = 0; i < locus->count; i++) {
        taut_ball step = step_between(locus, locus->points[i], area->at),
                  reach = taut_reach_over(locus->points[i], area);
        step.middle *= side;
        if (i != start && taut_ball_sign(step) <= 0)
            return 0;
        sums[i] = taut_ball_add(reach, step);
        rest = i == start ? taut_ball_subtract(reach, step) : rest;
    }
    departure d = {.locus = locus};
    for (int i = 0; i < locus->count; i++)
        shares[i] = i == start ? (taut_ball){1, 0} : taut_ball_divide(sums[start], sums[i]);
    for (int i = 1; i < locus->count; i++) {
        d.on_ray[i - 1] = step_between(locus, locus->points[i], locus->points[0]);
        d.on_ray[i - 1].middle *= side;
        d.rates[i - 1] = taut_ball_subtract(shares[i], shares[0]);
    }
    return sign_on_the_way(&d, 0, taut_above(rest.middle + rest.radius), MOST_HALVINGS);
}
