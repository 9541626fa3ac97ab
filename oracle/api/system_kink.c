/* A proof that a solution p is isolated, where some links have length zero and so the equations
 * have no Jacobian.
 *
 * Such a link has exactly the length |A v| at p + v, for a matrix A. The rest of an equation is
 * smooth, so by the mean value theorem, in a box X about p,
 *
 *   f(p + v) in J(X) v + sum +-|A v|.
 *
 * That is homogeneous in v. So p is alone in X if, for each v on the surface of the unit cube, some
 * equation's enclosure excludes zero or v leaves the polytope. The surface is subdivided, at most
 * EFFORT times for each size of X. */
#include "oracle/api/system_search.h"

#include "exact/support/stop.h"

enum { PRECISION = 128, FIRST_BITS = 4, LAST_BITS = 256, MOST_HALVINGS = 40, EFFORT = 20000 };

typedef struct {
    const taut_polytope *polytope;
    taut_polytope_store store;
    taut_equations smooth;
    taut_evaluator evaluator;
    TAUT_ARRAY(taut_link_sum) vanishing; /* of each tie; the forms are restricted to the polytope */
    taut_affine_forms constraints;       /* those that are zero at p, likewise */
    int effort, halvings;
} kink_test;

static void enclose_rise(arb_t rise, const fmpq *restricted, arb_srcptr v, int count)
{
    arb_t factor;
    arb_init(factor);
    arb_zero(rise);
    for (int k = 0; k < count; k++) {
        arb_set_fmpq(factor, restricted + k, PRECISION);
        arb_addmul(rise, factor, v + k, PRECISION);
    }
    arb_clear(factor);
}

static bool excludes(const kink_test *c, arb_srcptr v)
{
    int count = c->polytope->dimension;
    arb_ptr sum = _arb_vec_init(3), x = sum + 1, y = sum + 2;
    bool excluded = false;
    for (int j = 0; !excluded && j < c->constraints.count; j++) {
        enclose_rise(sum, c->constraints.at[j], v, count);
        excluded = arb_is_negative(sum);
    }
    for (int row = 0; !excluded && row < c->smooth.terms.count; row++) {
        arb_dot(sum, NULL, 0, arb_mat_entry(c->evaluator.jacobian, row, 0), 1, v, 1, count,
                PRECISION);
        for (int i = 0; row < c->vanishing.count && i < c->vanishing.at[row].count; i++) {
            enclose_rise(x, c->vanishing.at[row].links[i].x, v, count);
            enclose_rise(y, c->vanishing.at[row].links[i].y, v, count);
            arb_hypot(x, x, y, PRECISION);
            arb_addmul_si(sum, x, c->vanishing.at[row].signs[i], PRECISION);
        }
        excluded = !arb_contains_zero(sum);
    }
    _arb_vec_clear(sum, 3);
    return excluded;
}

static bool excludes_all(kink_test *c, arb_srcptr v)
{
    int count = c->polytope->dimension, widest = 0;
    if (excludes(c, v))
        return true;
    if (c->effort-- <= 0 || taut_ball_box_bits(v, count) > c->halvings || taut_should_stop())
        return false;
    for (int k = 1; k < count; k++)
        widest = mag_cmp(arb_radref(v + k), arb_radref(v + widest)) > 0 ? k : widest;
    arb_ptr half = _arb_vec_init(count + 1), step = half + count;
    bool excluded = true;
    for (int side = -1; excluded && side <= 1; side += 2) {
        _arb_vec_set(half, v, count);
        mag_mul_2exp_si(arb_radref(half + widest), arb_radref(v + widest), -1);
        arf_set_mag(arb_midref(step), arb_radref(half + widest));
        arb_addmul_si(half + widest, step, side, PRECISION);
        excluded = excludes_all(c, half);
    }
    _arb_vec_clear(half, count + 1);
    return excluded;
}

static bool is_alone(kink_test *c, arb_srcptr box, slong bits)
{
    int count = c->polytope->dimension;
    taut_evaluate(&c->evaluator, box, true, PRECISION + bits);
    c->effort = EFFORT;
    c->halvings = (int)FLINT_MIN(bits + 2, MOST_HALVINGS);
    arb_ptr v = _arb_vec_init(count);
    bool alone = true;
    for (int face = 0; alone && face < 2 * count; face++) {
        for (int k = 0; k < count; k++)
            arb_zero_pm_one(v + k);
        arb_set_si(v + face / 2, face % 2 ? 1 : -1);
        alone = excludes_all(c, v);
    }
    _arb_vec_clear(v, count);
    return alone;
}

/* A link that is not proved to vanish stays among the smooth terms, whose slopes are then
 * infinite. */
static void add_tie(kink_test *c, taut_term_writer *writer, taut_kernel *kernel,
                    const taut_polytope_solution *point, const taut_link_sum *tie)
{
    taut_link_sum smooth = {0}, vanishing = {0};
    for (int i = 0; i < tie->count; i++) {
        taut_affine_vector link = tie->links[i];
        bool vanishes = taut_affine_sign(kernel, point, link.x) == 0 &&
                        taut_affine_sign(kernel, point, link.y) == 0;
        if (vanishes)
            link = (taut_affine_vector){taut_polytope_restrict(&c->store, c->polytope, link.x),
                                        taut_polytope_restrict(&c->store, c->polytope, link.y)};
        taut_link_sum *sum = vanishes ? &vanishing : &smooth;
        sum->links[sum->count] = link;
        sum->signs[sum->count++] = tie->signs[i];
    }
    TAUT_PUSH(&c->vanishing, vanishing);
    TAUT_PUSH(&c->smooth.terms, taut_link_sum_term(writer, &smooth));
}

static void set_box(arb_ptr box, kink_test *c, const taut_polytope_solution *point, slong bits)
{
    taut_solution_refine(point->solution_box.solution, bits + PRECISION);
    for (int k = 0; k < c->polytope->dimension; k++) {
        taut_affine_form variable = taut_affine_zero(&c->store);
        fmpq_one(variable + c->polytope->variables[k]);
        taut_polytope_enclose(box + k, point->polytope, variable,
                              point->solution_box.solution->tight, bits + PRECISION);
        arb_add_error_2exp_si(box + k, -bits);
    }
}

bool taut_isolate_at_kink(arb_ptr box, const taut_polytope_search *search,
                          const taut_polytope *polytope, const taut_polytope_solution *point)
{
    const taut_parametric_system *parametric = search->parametric;
    kink_test c = {.polytope = polytope, .smooth = {.variables = polytope->dimension}};
    taut_term_writer writer = {.e = &c.smooth.e, .polytope = polytope};
    for (int i = 0; i < parametric->ties.count; i++)
        add_tie(&c, &writer, search->kernel, point, &parametric->ties.at[i]);
    for (int i = 0; i < parametric->lines.count; i++)
        TAUT_PUSH(&c.smooth.terms, taut_alignment_term(&writer, parametric->lines.at[i]));
    for (int j = 0; j < polytope->constraints.count; j++)
        if (taut_affine_sign(search->kernel, point, polytope->constraints.at[j]) == 0)
            TAUT_PUSH(&c.constraints,
                      taut_polytope_restrict(&c.store, polytope, polytope->constraints.at[j]));
    taut_evaluator_init(&c.evaluator, &c.smooth);
    bool alone = false;
    for (slong bits = FIRST_BITS; !alone && bits <= LAST_BITS; bits *= 2) {
        set_box(box, &c, point, bits);
        alone = is_alone(&c, box, bits);
    }
    taut_evaluator_clear(&c.evaluator);
    taut_term_writer_clear(&writer);
    taut_equations_clear(&c.smooth);
    TAUT_RELEASE(&c.vanishing);
    TAUT_RELEASE(&c.constraints);
    taut_polytope_store_clear(&c.store);
    return alone;
}
