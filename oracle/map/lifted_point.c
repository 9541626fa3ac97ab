#include "oracle/map/lifted_point.h"

static int sign_of(const taut_construction *s, int term)
{
    return taut_term_sign(s->kernel, s->e, term);
}

/* The sign of a term, after which all terms but the first kept_terms are dropped. */
static int sign_and_drop(const taut_construction *s, int term, int kept_terms)
{
    int sign = sign_of(s, term);
    s->e->terms.count = kept_terms;
    return sign;
}

taut_vector taut_vector_between(const taut_construction *s, const taut_point *from,
                                const taut_point *to)
{
    int x = taut_term_offset(s->e, from, to, TAUT_X);
    return (taut_vector){x, taut_term_offset(s->e, from, to, TAUT_Y)};
}

taut_vector taut_normal_between(const taut_construction *s, const taut_point *from,
                                const taut_point *to)
{
    int x = taut_term_offset(s->e, to, from, TAUT_Y);
    return (taut_vector){x, taut_term_offset(s->e, from, to, TAUT_X)};
}

static int dot(const taut_construction *s, taut_vector a, taut_vector b)
{
    return taut_term_dot(s->e, a.x, b.x, a.y, b.y);
}

taut_lifted_point taut_lifted_at_generator(const taut_construction *s, int generator)
{
    int zero = taut_term_integer(s->e, 0);
    return (taut_lifted_point){generator, zero, zero, zero, taut_term_integer(s->e, 1)};
}

/* The generator plus numerator / denominator times a direction of the given length. */
static taut_lifted_point along_ray(const taut_construction *s, int generator, taut_vector direction,
                                   int length, int numerator, int denominator)
{
    taut_lifted_point lifted = {.generator = generator, .w = denominator};
    lifted.x = taut_term_multiply(s->e, numerator, direction.x);
    lifted.y = taut_term_multiply(s->e, numerator, direction.y);
    lifted.r = taut_term_multiply(s->e, numerator, length);
    return lifted;
}

taut_lifted_point taut_lifted_on_ray_and_line(const taut_construction *s, int generator,
                                              const taut_point *from, const taut_point *to,
                                              const taut_point *a, const taut_point *b)
{
    taut_vector direction = taut_vector_between(s, from, to),
                outward = taut_normal_between(s, b, a);
    int gap = dot(s, outward, taut_vector_between(s, taut_generator_point(s->tree, generator), a));
    return along_ray(s, generator, direction, taut_term_distance(s->e, from, to), gap,
                     dot(s, outward, direction));
}

taut_plane taut_plane_of_tie(const taut_construction *s, const taut_point *root,
                             const taut_point *other, int delta)
{
    taut_vector q = taut_vector_between(s, root, other);
    int square = dot(s, q, q);
    return (taut_plane){{q.x, q.y, delta},
                        taut_term_subtract(s->e, square, taut_term_multiply(s->e, delta, delta))};
}

taut_plane taut_plane_of_line(const taut_construction *s, const taut_point *root,
                              const taut_point *a, const taut_point *b)
{
    taut_vector normal = taut_normal_between(s, a, b);
    int gap = dot(s, normal, taut_vector_between(s, root, a)), zero = taut_term_integer(s->e, 0);
    return (taut_plane){{normal.x, normal.y, zero}, taut_term_add(s->e, gap, gap)};
}

/* With Q the other root and delta = d(A) - d(Q), a tie is |p - Q| = |p| + delta, whose square is
 * 2 Q . p + 2 delta |p| = |Q|^2 - delta^2. Paths from different directions can tie only if that
 * value is positive, and then the square has no other solutions with |p| > 0. */
static bool tie_plane(taut_plane *tie, const taut_construction *s, int generator, int other)
{
    const taut_label *a = taut_generator_label(s->tree, generator),
                     *b = taut_generator_label(s->tree, other);
    const taut_label *labels = s->tree->labels.all.at;
    const taut_point *here = taut_generator_point(s->tree, generator),
                     *there = taut_generator_point(s->tree, other);
    if (here == there || a->parent == b - labels || b->parent == a - labels)
        return false; /* the value is zero, which only the exact stage could show */
    *tie = taut_plane_of_tie(s, here, there, taut_tree_term(s->e, s->tree, generator, other));
    return sign_of(s, tie->value) > 0;
}

bool taut_lifted_on_ray(taut_lifted_point *lifted, const taut_construction *s, int generator,
                        const taut_point *from, const taut_point *to, const taut_plane *plane)
{
    taut_vector direction = taut_vector_between(s, from, to);
    int length = taut_term_distance(s->e, from, to);
    int rate = dot(s, (taut_vector){plane->normal[0], plane->normal[1]}, direction);
    rate = taut_term_add(s->e, rate, taut_term_multiply(s->e, plane->normal[2], length));
    if (sign_of(s, rate) <= 0)
        return false;
    *lifted =
        along_ray(s, generator, direction, length, plane->value, taut_term_add(s->e, rate, rate));
    return true;
}

bool taut_lifted_on_ray_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                     int generator, const taut_point *from, const taut_point *to,
                                     int other)
{
    taut_plane tie;
    return tie_plane(&tie, s, generator, other) &&
           taut_lifted_on_ray(lifted, s, generator, from, to, &tie);
}

static void cross_product(int out[3], taut_expression *e, const int a[3], const int b[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = taut_term_minor(e, a[(i + 1) % 3], b[(i + 2) % 3], a[(i + 2) % 3], b[(i + 1) % 3]);
}

/* The bilinear form <a, b> whose zeros are the cone, or with a sign of 1 the usual one. */
static int form(taut_expression *e, const int a[3], const int b[3], int sign)
{
    int flat = taut_term_dot(e, a[0], b[0], a[1], b[1]), last = taut_term_multiply(e, a[2], b[2]);
    return sign > 0 ? taut_term_add(e, flat, last) : taut_term_subtract(e, flat, last);
}

int taut_cone_form(taut_expression *e, const int a[3], const int b[3])
{
    return form(e, a, b, -1);
}

/* The first two meet in the line z x u = m, which the third cuts at (value u + normal x m) /
 * (normal . u). */
int taut_planes_meet(int z[3], taut_expression *e, const taut_plane planes[3])
{
    int u[3], m[3];
    for (int i = 0; i < 3; i++)
        m[i] = taut_term_minor(e, planes[1].value, planes[0].normal[i], planes[0].value,
                               planes[1].normal[i]);
    cross_product(u, e, planes[0].normal, planes[1].normal);
    cross_product(z, e, planes[2].normal, m);
    for (int i = 0; i < 3; i++)
        z[i] = taut_term_add(e, z[i], taut_term_multiply(e, planes[2].value, u[i]));
    return form(e, planes[2].normal, u, 1);
}

/* z / (2 w) as a lifted point, given the sign of w; false if it is on the cone's other half. */
static bool finish(taut_lifted_point *lifted, const taut_construction *s, int generator, int z[3],
                   int w, int sign)
{
    if (sign_of(s, z[2]) != sign)
        return false;
    for (int i = 0; sign < 0 && i < 3; i++)
        z[i] = taut_term_negate(s->e, z[i]);
    *lifted = (taut_lifted_point){generator, z[0], z[1], z[2],
                                  taut_term_multiply(s->e, taut_term_integer(s->e, 2 * sign), w)};
    return true;
}

/* The line runs along the cone, so it meets it once at most: at z1 + t u, where z1 = u x m / |u|^2
 * and t = -<z1, z1> / (2 <z1, u>). There <z, u> is <z1, u>. */
static bool meet_asymptote(taut_lifted_point *lifted, const taut_construction *s, int generator,
                           const int u[3], const int m[3])
{
    int base[3], z[3];
    cross_product(base, s->e, u, m);
    int slope = form(s->e, base, u, -1);
    if (sign_of(s, slope) >= 0)
        return false;
    int twice = taut_term_add(s->e, slope, slope), square = form(s->e, base, base, -1);
    for (int i = 0; i < 3; i++)
        z[i] = taut_term_minor(s->e, twice, base[i], square, u[i]);
    return finish(lifted, s, generator, z, taut_term_multiply(s->e, twice, form(s->e, u, u, 1)),
                  -1);
}

/* The planes meet in the line z x u = m. With J the reflection in the last coordinate, that meets
 * the cone at z = (Ju x m +- u sqrt(<m, m>)) / <u, u>, where <z, u> = +-sqrt(<m, m>). In terms of
 * the unit vectors g from the roots, <z, u> is a positive multiple of (g_Q - g_A) . T for the
 * direction T of travel. So the competing root Q overtakes on the branch with the minus sign. */
bool taut_lifted_on_planes(taut_lifted_point *lifted, const taut_construction *s, int generator,
                           const taut_plane *first, const taut_plane *second)
{
    taut_expression *e = s->e;
    int u[3], m[3], z[3];
    for (int i = 0; i < 3; i++)
        m[i] = taut_term_minor(e, second->value, first->normal[i], first->value, second->normal[i]);
    int discriminant = form(e, m, m, -1);
    if (sign_of(s, discriminant) <= 0)
        return false;
    cross_product(u, e, first->normal, second->normal);
    int w = form(e, u, u, -1), sign = sign_of(s, w);
    if (sign == 0)
        return meet_asymptote(lifted, s, generator, u, m);
    int radical = taut_term_sqrt(e, discriminant);
    cross_product(z, e, (int[]){u[0], u[1], taut_term_negate(e, u[2])}, m);
    for (int i = 0; i < 3; i++)
        z[i] = taut_term_subtract(e, z[i], taut_term_multiply(e, u[i], radical));
    return finish(lifted, s, generator, z, w, sign);
}

bool taut_lifted_on_line_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                      int generator, int competitor, const taut_point *a,
                                      const taut_point *b)
{
    taut_plane tie;
    if (!tie_plane(&tie, s, generator, competitor))
        return false;
    taut_plane line = taut_plane_of_line(s, taut_generator_point(s->tree, generator), a, b);
    return taut_lifted_on_planes(lifted, s, generator, &tie, &line);
}

bool taut_lifted_on_bisectors(taut_lifted_point *lifted, const taut_construction *s, int left,
                              int right, int competitor)
{
    taut_plane first, second, third;
    return tie_plane(&second, s, left, competitor) && tie_plane(&third, s, right, competitor) &&
           tie_plane(&first, s, left, right) &&
           taut_lifted_on_planes(lifted, s, left, &first, &second);
}

int taut_lifted_dot_from(const taut_construction *s, taut_vector direction,
                         const taut_lifted_point *lifted, const taut_point *base,
                         const taut_point *point)
{
    int own = dot(s, direction, (taut_vector){lifted->x, lifted->y});
    if (base == point)
        return own;
    int offset = dot(s, direction, taut_vector_between(s, point, base));
    return taut_term_add(s->e, own, taut_term_multiply(s->e, offset, lifted->w));
}

int taut_lifted_dot(const taut_construction *s, taut_vector direction,
                    const taut_lifted_point *lifted, const taut_point *point)
{
    return taut_lifted_dot_from(s, direction, lifted,
                                taut_generator_point(s->tree, lifted->generator), point);
}

int taut_lifted_past_point(const taut_construction *s, taut_vector direction,
                           const taut_lifted_point *lifted, const taut_point *point)
{
    int kept_terms = s->e->terms.count;
    return sign_and_drop(s, taut_lifted_dot(s, direction, lifted, point), kept_terms);
}

int taut_lifted_past_lifted(const taut_construction *s, taut_vector direction,
                            const taut_lifted_point *a, const taut_lifted_point *b)
{
    int kept_terms = s->e->terms.count;
    const taut_point *base = taut_generator_point(s->tree, b->generator);
    int first = taut_lifted_dot(s, direction, a, base),
        second = taut_lifted_dot(s, direction, b, base);
    return sign_and_drop(s, taut_term_minor(s->e, first, b->w, second, a->w), kept_terms);
}

int taut_lifted_turn(const taut_construction *s, const taut_point *a, const taut_point *b,
                     const taut_lifted_point *lifted)
{
    int kept_terms = s->e->terms.count;
    return sign_and_drop(s, taut_lifted_dot(s, taut_normal_between(s, a, b), lifted, b),
                         kept_terms);
}

int taut_lifted_compare_distances(const taut_construction *s, const taut_lifted_point *a,
                                  const taut_lifted_point *b)
{
    int kept_terms = s->e->terms.count;
    int ahead =
        taut_term_multiply(s->e, taut_tree_term(s->e, s->tree, a->generator, b->generator), a->w);
    ahead = taut_term_add(s->e, ahead, a->r);
    return sign_and_drop(s, taut_term_minor(s->e, ahead, b->w, b->r, a->w), kept_terms);
}
