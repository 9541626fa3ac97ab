/* Where the paths of a certificate may tie. Its three planes (certificates/certificate.h) meet the
 * cone at z = 2 (t - r_0, |r_0 t|). If their determinant is not zero, z is their common point;
 * otherwise it is one of the two points at which two of them meet the cone. A candidate is dropped
 * if it misses the cone or the third plane, has a negative last link, or is out of its range. */
#include "oracle/decomposition/plane/event_curve.h"

typedef struct {
    taut_source_model *s;
    const taut_arithmetic *in;
    taut_event_curve *curve;
    taut_model normals[3][3], values[3];
    taut_targets_found found;
    const taut_model *known; /* NULL, or a target beside which a simple solution is sought */
    bool has_simple;
} finder;

/* a . b, with the last product times a sign. */
static taut_model form(const taut_arithmetic *in, const taut_model *a, const taut_model *b,
                       int sign)
{
    return (sign > 0 ? taut_model_add : taut_model_subtract)(
        in, taut_model_dot(in, a[0], b[0], a[1], b[1]), taut_model_multiply(in, a[2], b[2]));
}

static void cross(taut_model *out, const taut_arithmetic *in, const taut_model *a,
                  const taut_model *b)
{
    for (int i = 0; i < 3; i++)
        out[i] =
            taut_model_minor(in, a[(i + 1) % 3], b[(i + 2) % 3], a[(i + 2) % 3], b[(i + 1) % 3]);
}

static int compare(const finder *f, taut_model coordinate, const taut_point *point, int axis)
{
    return taut_model_sign(
        taut_model_subtract(f->in, coordinate, taut_coordinate_model(f->s, point, axis)));
}

static bool is_out_of_range(const finder *f, const taut_model *t)
{
    const taut_event_curve *curve = f->curve;
    const taut_box *bounds = &curve->domain->bounds;
    for (int v = 0; v < 2; v++)
        if (compare(f, t[v], &bounds->low, v) < 0 || compare(f, t[v], &bounds->high, v) > 0)
            return true;
    int axis = curve->name.axis;
    for (int end = 0; end < 2 && curve->range[end]; end++)
        if (compare(f, t[axis], curve->range[end], axis) ==
            taut_compare_along(&(taut_kernel){.filters = f->in->level == 0}, &curve->ends[end],
                               &curve->ends[!end], (taut_axis)axis))
            return true;
    return false;
}

/* Whether z / w is proved to be beyond the domain, whose diameter is below 2. */
static bool is_far(const taut_model *z, taut_model w)
{
    mag_t least, most;
    mag_init(least);
    mag_init(most);
    taut_model_bound(most, w);
    mag_mul_2exp_si(most, most, 3);
    bool far = false;
    for (int i = 0; i < 3; i++) {
        taut_model_lower_bound(least, z[i]);
        far = far || mag_cmp(least, most) > 0;
    }
    mag_clear(least);
    mag_clear(most);
    return far;
}

/* For the point z / w. unused is the plane that it need not lie on, or -1 for the cone. */
static void consider(finder *f, const taut_model *z, taut_model w, int unused)
{
    const taut_arithmetic *in = f->in;
    const taut_certificate *c = f->curve->name.certificate;
    taut_model misfit = unused < 0
                            ? form(in, z, z, -1)
                            : taut_model_subtract(in, form(in, f->normals[unused], z, 1),
                                                  taut_model_multiply(in, f->values[unused], w));
    if (!f->known && (is_far(z, w) || taut_model_sign(misfit)))
        return;
    taut_model scale = taut_model_inverse(in, taut_model_add(in, w, w)),
               link = taut_model_multiply(in, z[2], scale), *t = f->found.at[f->found.count];
    for (int v = 0; v < 2; v++)
        t[v] = taut_model_add(
            in, taut_model_multiply(in, z[v], scale),
            taut_coordinate_model(f->s, taut_certificate_path_root(c, f->curve->domain, 0), v));
    for (int v = 0; f->known && v < 2; v++)
        f->has_simple |= taut_model_sign(taut_model_subtract(in, t[v], f->known[v])) &&
                         taut_model_sign(taut_model_over_u(in, misfit));
    if (f->known)
        return;
    int paths = f->curve->variables, *at_root = &f->found.at_root[f->found.count];
    *at_root = -1;
    for (int i = 0; i < paths; i++) {
        int sign =
            taut_model_sign(i ? taut_model_add(in, link, f->normals[3 - paths + i][2]) : link);
        if (sign < 0)
            return;
        *at_root = sign ? *at_root : i;
    }
    f->found.count += !is_out_of_range(f, t);
}

/* With n the cross product of their normals, two planes meet in the points (p + k n) / (n . n). On
 * the cone, a k^2 + 2 b k + c = 0, so k = (-b +- root) / a = c / (-b -+ root). */
static void meet_cone(finder *f, int unused, const taut_model *n)
{
    const taut_arithmetic *in = f->in;
    int first = (unused + 1) % 3, second = (unused + 2) % 3;
    taut_model p[3], mixed[3], z[3], square = form(in, n, n, 1);
    for (int i = 0; i < 3; i++)
        mixed[i] = taut_model_minor(in, f->values[first], f->normals[second][i], f->values[second],
                                    f->normals[first][i]);
    cross(p, in, mixed, n);
    taut_model a = form(in, n, n, -1), b = form(in, p, n, -1), c = form(in, p, p, -1),
               discriminant = taut_model_minor(in, b, b, a, c);
    f->found.is_quadratic = taut_model_sign(a) != 0;
    for (int sign = -1; taut_model_sign(discriminant) >= 0 && sign <= 1; sign += 2) {
        taut_model root = taut_model_scale(in, taut_model_sqrt(in, discriminant), sign),
                   other = taut_model_scale(in, taut_model_add(in, b, root), -1);
        bool by_a = f->found.is_quadratic || !taut_model_sign(other);
        taut_model above = by_a ? taut_model_subtract(in, root, b) : c, below = by_a ? a : other;
        for (int i = 0; i < 3; i++)
            z[i] = taut_model_dot(in, p[i], below, n[i], above);
        consider(f, z, taut_model_multiply(in, square, below), unused);
    }
}

/* The pair of planes that is the most clearly independent; one of them is the line's, if any. */
static int choose_unused(const finder *f, taut_model crosses[3][3])
{
    int best = 2;
    mag_t size, largest;
    mag_init(size);
    mag_init(largest);
    for (int i = f->curve->variables == 3; i < 3; i++) {
        taut_model_lower_bound(size, form(f->in, crosses[i], crosses[i], 1));
        best = mag_cmp(size, largest) > 0 ? i : best;
        mag_max(largest, largest, size);
    }
    mag_clear(size);
    mag_clear(largest);
    return best;
}

static finder find(taut_source_model *s, taut_event_curve *lifted, bool may_divide,
                   const taut_model *known)
{
    finder f = {.s = s, .in = &s->in, .curve = lifted, .known = known};
    taut_evaluation it = taut_curve_evaluation(s, lifted);
    taut_model crosses[3][3], z[3];
    for (int i = 0; i < 3; i++) {
        f.values[i] = taut_evaluation_value(&it, lifted->planes[i].value);
        for (int k = 0; k < 3; k++)
            f.normals[i][k] = taut_evaluation_value(&it, lifted->planes[i].normal[k]);
    }
    taut_evaluation_end(&it);
    for (int i = 0; i < 3; i++)
        cross(crosses[i], f.in, f.normals[(i + 1) % 3], f.normals[(i + 2) % 3]);
    for (int k = 0; k < 3; k++)
        z[k] = form(f.in, f.values, (taut_model[]){crosses[0][k], crosses[1][k], crosses[2][k]}, 1);
    taut_model determinant = form(f.in, f.normals[0], crosses[0], 1);
    f.found.is_regular = may_divide && taut_model_sign(determinant) != 0;
    if (f.found.is_regular) {
        consider(&f, z, determinant, -1);
    } else if (!is_far(z, determinant)) {
        int unused = choose_unused(&f, crosses);
        meet_cone(&f, unused, crosses[unused]);
    }
    return f;
}

taut_targets_found taut_find_targets(taut_source_model *s, taut_event_curve *lifted)
{
    return find(s, lifted, true, NULL).found;
}

bool taut_has_simple_solution(taut_source_model *s, taut_event_curve *lifted,
                              const taut_model *known)
{
    finder f = find(s, lifted, false, known);
    return f.has_simple && f.found.is_quadratic;
}

taut_targets_found taut_find_targets_on_cone(taut_source_model *s, taut_event_curve *lifted)
{
    return find(s, lifted, false, NULL).found;
}

bool taut_curve_may_hold(taut_source_model *s, taut_event_curve *curve)
{
    if (curve->shape == TAUT_GENERAL_CURVE)
        return taut_find_targets(s, curve).count > 0;
    if (curve->shape == TAUT_LINE || curve->equations[0] == curve->residual)
        return true;
    taut_evaluation it = taut_curve_evaluation(s, curve);
    bool may = !taut_model_sign(taut_evaluation_value(&it, curve->residual));
    taut_evaluation_end(&it);
    return may;
}
