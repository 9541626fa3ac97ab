/* A filter for the ties of two paths at a fixed point, which are nine in ten of the conditions. It
 * bounds their next zero in doubles, so that a certificate is made only for those that come up.
 *
 * Let the edge have length l, and let the anchor u_i be at the parameter a_i and the height l h_i.
 * Then |s u_i| = l sqrt((x - a_i)^2 + h_i^2), and the slope of |s u_0| - |s u_1| has the sign of (x
 * - a_0) h_1 - (x - a_1) h_0. That is linear in x. Not in the paper. */
#include "oracle/decomposition/boundary/edge_cover.h"

enum { HALVINGS = 16 };

typedef struct {
    taut_ball x, y;
} vector;

/* In units of the edge's length. */
typedef struct {
    taut_ball along[2], heights[2], constant;
    int sign;
} tie;

static vector between(const taut_point *a, const taut_point *b)
{
    return (vector){taut_ball_subtract((taut_ball){b->x, b->error}, (taut_ball){a->x, a->error}),
                    taut_ball_subtract((taut_ball){b->y, b->error}, (taut_ball){a->y, a->error})};
}

static taut_ball dot(vector a, vector b)
{
    return taut_ball_add(taut_ball_multiply(a.x, b.x), taut_ball_multiply(a.y, b.y));
}

static taut_ball cross(vector a, vector b)
{
    return taut_ball_subtract(taut_ball_multiply(a.x, b.y), taut_ball_multiply(a.y, b.x));
}

static taut_ball ball_of(taut_interval interval)
{
    return taut_ball_between(interval.low, interval.high);
}

/* From a root to the target. */
static taut_ball last_link(const taut_domain *domain, const taut_condition *c,
                           const taut_point *root)
{
    const taut_point *points = taut_vertex_point(domain, 0);
    if (c->vertex >= 0)
        return ball_of(taut_distance_bounds(root, points + c->vertex));
    const taut_point *a = points + c->lines[0][0], *b = points + c->lines[1][0];
    vector own = between(a, points + c->lines[0][1]), other = between(b, points + c->lines[1][1]),
           link = between(root, a);
    taut_ball share = taut_ball_divide(cross(between(a, b), other), cross(own, other));
    link.x = taut_ball_add(link.x, taut_ball_multiply(share, own.x));
    link.y = taut_ball_add(link.y, taut_ball_multiply(share, own.y));
    return taut_ball_sqrt(dot(link, link));
}

static int sign_at(const tie *it, taut_ball x)
{
    taut_ball sum = it->constant;
    for (int i = 0; i < 2; i++) {
        vector link = {taut_ball_subtract(x, it->along[i]), it->heights[i]};
        sum = (i ? taut_ball_subtract : taut_ball_add)(sum, taut_ball_sqrt(dot(link, link)));
    }
    return taut_ball_sign(sum);
}

static int slope_at(const tie *it, double x)
{
    vector links[2];
    for (int i = 0; i < 2; i++)
        links[i] = (vector){taut_ball_subtract((taut_ball){x, 0}, it->along[i]), it->heights[i]};
    return taut_ball_sign(cross(links[0], links[1]));
}

/* For a range at whose start it has its sign: how far it is proved to keep that. */
static double reach(const tie *it, double from, double to, int halvings)
{
    bool is_monotone = slope_at(it, from) * slope_at(it, to) > 0;
    if (sign_at(it, is_monotone ? (taut_ball){to, 0} : taut_ball_between(from, to)) == it->sign)
        return to;
    for (; is_monotone && halvings > 0; halvings--) {
        double middle = (from + to) / 2;
        *(sign_at(it, (taut_ball){middle, 0}) == it->sign ? &from : &to) = middle;
    }
    if (halvings == 0)
        return from;
    double middle = (from + to) / 2, first = reach(it, from, middle, halvings - 1);
    return first < middle ? first : reach(it, middle, to, halvings - 1);
}

double taut_tie_is_clear_until(taut_kinetic_map *k, const taut_source_edge *edge,
                               const taut_condition *c, taut_interval range)
{
    vector along = between(edge->from, edge->to);
    taut_ball square = dot(along, along), rests[2];
    tie it;
    for (int i = 0; i < 2; i++) {
        const taut_point *anchor = taut_vertex_point(edge->domain, c->anchors[i]);
        vector link = between(edge->from, anchor);
        it.along[i] = taut_ball_divide(dot(along, link), square);
        it.heights[i] = taut_ball_divide(cross(along, link), square);
        it.heights[i].middle = fabs(it.heights[i].middle);
        taut_kinetic_update_length(k, c->generators[i]);
        rests[i] = taut_ball_add(
            taut_ball_subtract(ball_of(taut_generator_label(k->tree, c->generators[i])->length),
                               ball_of(taut_distance_bounds(&k->tree->source, anchor))),
            last_link(edge->domain, c, taut_generator_point(k->tree, c->generators[i])));
    }
    it.constant = taut_ball_divide(taut_ball_subtract(rests[0], rests[1]), taut_ball_sqrt(square));
    it.sign = sign_at(&it, (taut_ball){range.low, 0});
    return it.sign ? reach(&it, range.low, range.high, HALVINGS) : range.low;
}
