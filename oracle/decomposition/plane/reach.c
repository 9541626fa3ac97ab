/* Where in a tile a curve may be. Each face has O(n) curves, and most are far from it. So a curve
 * keeps a quadtree of the boxes in which balls have failed to rule it out, and the faces share
 * that work. A box is tested when it is first asked about. */
#include "oracle/decomposition/plane/tile.h"

/* A box is one of these, or else the place of its four quarters in the tile's list. */
enum { UNTESTED = 0, MISSED = -1 };

enum { DEEPEST = 7 };

typedef struct {
    taut_tile *w;
    taut_event_curve *curve;
    taut_box_range range;
} query;

static int test(const query *q, int depth, const int *place)
{
    taut_tile *w = q->w;
    int used = w->pool.used;
    double size = ldexp(1, (int)w->exponent - depth);
    taut_source_model s;
    taut_tile_source(&s, w, 0, TAUT_NO_RADIUS);
    for (int v = 0; v < 2; v++)
        s.at[v] = taut_model_of_ball(
            &s.in, taut_ball_add(w->corner[v], (taut_ball){(place[v] + 0.5) * size, size / 2}));
    bool misses =
        taut_model_sign(taut_curve_value(&s, q->curve, 0)) || !taut_curve_may_hold(&s, q->curve);
    w->pool.used = used;
    if (misses)
        return MISSED;
    for (int i = w->quarters.count == 0 ? -1 : 0; i < 4; i++)
        TAUT_PUSH(&w->quarters, UNTESTED);
    return w->quarters.count - 4;
}

/* For a box that the curve may meet. */
static bool meets(const query *q, int quarters, int depth, const int *place)
{
    int shift = q->range.depth - depth - 1;
    for (int i = 0; shift >= 0 && i < 4; i++) {
        int part[] = {2 * place[0] + i % 2, 2 * place[1] + i / 2},
            own = q->w->quarters.at[quarters + i];
        if (own == MISSED || part[0] < q->range.low[0] >> shift ||
            part[0] > q->range.high[0] >> shift || part[1] < q->range.low[1] >> shift ||
            part[1] > q->range.high[1] >> shift)
            continue;
        if (own == UNTESTED) {
            own = test(q, depth + 1, part);
            q->w->quarters.at[quarters + i] = own;
        }
        if (own != MISSED && meets(q, own, depth + 1, part))
            return true;
    }
    return shift < 0;
}

void taut_tile_cover(taut_box_range *range, const taut_tile *w, const taut_ball *box)
{
    double scale = ldexp(1, DEEPEST - (int)FLINT_MAX(w->exponent, -900));
    range->depth = w->kernel->filters && w->exponent > -900 ? DEEPEST : 0;
    for (int v = 0; v < 2; v++) {
        taut_ball at =
            taut_ball_multiply(taut_ball_subtract(box[v], w->corner[v]), (taut_ball){scale, 0});
        double radius = at.radius + 2 * TAUT_EPS * fabs(at.middle), last = (1 << DEEPEST) - 1;
        range->low[v] = (int)fmin(fmax(at.middle - radius, 0), last);
        range->high[v] = (int)fmax(fmin(at.middle + radius, last), 0);
    }
    while (range->depth > 0 &&
           (range->high[0] - range->low[0] > 2 || range->high[1] - range->low[1] > 2)) {
        range->depth--;
        for (int v = 0; v < 2; v++) {
            range->low[v] /= 2;
            range->high[v] /= 2;
        }
    }
}

bool taut_curve_may_meet(taut_tile *w, taut_event_curve *curve, const taut_box_range *range)
{
    query q = {w, curve, *range};
    if (range->depth == 0)
        return true;
    if (curve->quadtree == UNTESTED)
        curve->quadtree = test(&q, 0, (int[]){0, 0});
    return curve->quadtree != MISSED && meets(&q, curve->quadtree, 0, (int[]){0, 0});
}
