/* The directions in which a curve of four paths may run within a box, for islands.c.
 *
 * Let a_i and b_i be the unit vectors of the first and last links. The curve has the normal
 * n = sum k_i a_i, where sum k_i = 0 and sum k_i b_i = 0. The component of n along a direction is
 * the Jacobian of the ties in that direction and the target. Where it is not zero, the curve is a
 * graph over the other direction, and goes on both ways. That holds at a root or an anchor too,
 * with any unit vector for the link of length zero.
 *
 * At a node z of the space of (s, t), n is zero, and a combination G of the ties has no gradient.
 * Let z + m be another point of the curve, and w a tangent there. By the mean value theorem both m
 * and w solve the two other ties' linear equations, and m H m = m H w = 0 for the Hessian H of G,
 * each with its coefficients taken somewhere in the box. That bounds w. Not in the paper. */
#include "oracle/decomposition/plane/tile.h"

/* The links of the four paths, at the source and then at the target. */
typedef struct {
    taut_model units[4][4], inverses[4][2]; /* of their lengths */
    taut_model rows[3][4];                  /* the gradients of the ties with the first path */
} links;

static void set_links(links *it, taut_source_model *s, const taut_certificate *c)
{
    const taut_arithmetic *in = &s->in;
    for (int k = 0; k < 8; k++) {
        int i = k / 2, first = k % 2 * 2;
        const taut_point *from = first ? taut_certificate_path_root(c, s->domain, i)
                                       : taut_vertex_point(s->domain, c->condition.anchors[i]);
        taut_model *own = it->units[i] + first;
        for (int v = 0; v < 2; v++)
            own[v] = taut_model_subtract(in, s->at[first + v], taut_coordinate_model(s, from, v));
        it->inverses[i][k % 2] = taut_model_inverse(
            in, taut_model_sqrt(in, taut_model_dot(in, own[0], own[0], own[1], own[1])));
        for (int v = 0; v < 2; v++) {
            own[v] = taut_model_multiply(in, own[v], it->inverses[i][k % 2]);
            if (!(taut_model_ball(own[v]).radius < 1))
                own[v] = taut_model_of_ball(in, (taut_ball){0, 1});
            if (i > 0)
                it->rows[i - 1][first + v] =
                    taut_model_subtract(in, own[v], it->units[0][first + v]);
        }
    }
}

/* The combination of the rows that is zero in two columns. */
static void set_combination(taut_model *k, const taut_arithmetic *in, const links *it, int a, int b)
{
    for (int i = 0; i < 3; i++) {
        const taut_model *p = it->rows[(i + 1) % 3], *q = it->rows[(i + 2) % 3];
        k[i] = taut_model_minor(in, p[a], q[b], p[b], q[a]);
    }
}

/* None of them is along an axis or a diagonal. */
static uint32_t directions_across(taut_model x, taut_model y)
{
    enum { HALF = TAUT_DIRECTIONS / 2 };
    const taut_ball normal[] = {taut_model_ball(x), taut_model_ball(y)};
    uint32_t taken = 0;
    for (int k = 0; k < TAUT_DIRECTIONS; k++) {
        taut_ball along = taut_ball_add(
            taut_ball_multiply(normal[k / HALF], (taut_ball){HALF / 2.0, 0}),
            taut_ball_multiply(normal[!(k / HALF)], (taut_ball){k % HALF - HALF / 2.0 + 0.375, 0}));
        taken |= (uint32_t)!taut_ball_sign(along) << k;
    }
    return taken;
}

/* Each tie is its value at the middle, plus a gradient somewhere in the box times the offset. */
bool taut_ties_miss_box(taut_source_model *s, taut_event_curve *curve)
{
    const taut_arithmetic *in = &s->in;
    links it;
    taut_model middle[4], ties[4], zero = taut_model_of_double(in, 0);
    set_links(&it, s, curve->name.certificate);
    for (int v = 0; v < 4; v++)
        middle[v] = taut_model_with_error(in, s->at[v], NULL);
    taut_evaluation values = taut_evaluation_begin(in, &curve->formula, middle);
    for (int i = 0; i < 4; i++)
        ties[i] = i ? taut_evaluation_value(&values, curve->equations[i - 1]) : zero;
    taut_evaluation_end(&values);
    bool miss = false;
    for (int k = 0; !miss && k < 16; k++) {
        int i = k / 4, j = k % 4;
        taut_model sum = taut_model_subtract(in, ties[i], ties[j]);
        for (int v = 0; i < j && v < 4; v++)
            sum = taut_model_add(
                in, sum,
                taut_model_multiply(in, taut_model_subtract(in, it.units[j][v], it.units[i][v]),
                                    taut_model_subtract(in, s->at[v], middle[v])));
        miss = i < j && taut_model_sign(sum);
    }
    return miss;
}

uint32_t taut_directions_in_box(taut_source_model *s, const taut_certificate *c)
{
    const taut_arithmetic *in = &s->in;
    links it;
    taut_model k[3], n[2];
    set_links(&it, s, c);
    set_combination(k, in, &it, 2, 3);
    for (int v = 0; v < 2; v++)
        n[v] = taut_model_add(in, taut_model_dot(in, k[0], it.rows[0][v], k[1], it.rows[1][v]),
                              taut_model_multiply(in, k[2], it.rows[2][v]));
    return directions_across(n[0], n[1]);
}

/* Two vectors that span the solutions of the linear equations, by Cramer's rule. */
static void set_plane(taut_model plane[2][4], const taut_arithmetic *in, const links *it,
                      const taut_singularity *node)
{
    const taut_model *p = it->rows[(node->row + 1) % 3], *q = it->rows[(node->row + 2) % 3];
    int a = node->columns[0], b = node->columns[1];
    taut_model scale = taut_model_inverse(in, taut_model_minor(in, p[a], q[b], p[b], q[a]));
    for (int v = 0, count = 0; v < 4; v++) {
        if (v == a || v == b)
            continue;
        taut_model *own = plane[count++];
        for (int i = 0; i < 4; i++)
            own[i] = taut_model_of_double(in, i == v);
        own[a] = taut_model_multiply(in, scale, taut_model_minor(in, p[b], q[v], p[v], q[b]));
        own[b] = taut_model_multiply(in, scale, taut_model_minor(in, p[v], q[a], p[a], q[v]));
    }
}

/* x H y. A link of length l adds the product of their components across it, over l. */
static taut_model hessian_form(const taut_arithmetic *in, const links *it, const taut_model *k,
                               const taut_model *x, const taut_model *y)
{
    taut_model paths[4], sum = taut_model_of_double(in, 0);
    for (int i = 0; i < 4; i++) {
        const taut_model *u = it->units[i];
        taut_model products[2];
        for (int v = 0; v < 4; v += 2)
            products[v / 2] =
                taut_model_multiply(in, taut_model_minor(in, u[v], x[v + 1], u[v + 1], x[v]),
                                    taut_model_minor(in, u[v], y[v + 1], u[v + 1], y[v]));
        paths[i] =
            taut_model_dot(in, products[0], it->inverses[i][0], products[1], it->inverses[i][1]);
        if (i > 0)
            sum = taut_model_add(
                in, sum,
                taut_model_multiply(in, k[i - 1], taut_model_subtract(in, paths[i], paths[0])));
    }
    return sum;
}

/* The zeros of p x^2 + 2 q x y + r y^2 are (h, p) and (r, h), for h = -q -+ sqrt(q^2 - p r). */
uint32_t taut_directions_near_node(taut_source_model *s, const taut_certificate *c,
                                   const taut_singularity *node)
{
    const taut_arithmetic *in = &s->in;
    taut_source_model centre = *s;
    links it;
    taut_model k[3], plane[2][4];
    node->enclose(&centre, node->data);
    set_links(&it, &centre, c);
    set_combination(k, in, &it, node->columns[0], node->columns[1]);
    set_links(&it, s, c);
    set_plane(plane, in, &it, node);
    taut_model p = hessian_form(in, &it, k, plane[0], plane[0]),
               q = hessian_form(in, &it, k, plane[0], plane[1]),
               r = hessian_form(in, &it, k, plane[1], plane[1]),
               square = taut_model_minor(in, q, q, p, r);
    if (taut_model_sign(square) <= 0)
        return taut_model_sign(square) ? 0 : UINT32_MAX;
    taut_model h =
        taut_model_scale(in,
                         (taut_model_ball(q).middle > 0 ? taut_model_add : taut_model_subtract)(
                             in, q, taut_model_sqrt(in, square)),
                         -1);
    const taut_model zeros[2][2] = {{h, p}, {r, h}};
    uint32_t taken = 0;
    for (int i = 0; i < 2; i++) {
        taut_model first = taut_model_dot(in, p, zeros[i][0], q, zeros[i][1]),
                   second = taut_model_dot(in, q, zeros[i][0], r, zeros[i][1]);
        taken |= directions_across(taut_model_minor(in, second, plane[0][1], first, plane[1][1]),
                                   taut_model_minor(in, first, plane[1][0], second, plane[0][0]));
    }
    return taken;
}
