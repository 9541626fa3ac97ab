#include "oracle/api/system_polytope.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpq_vec.h>

#include "exact/support/invariant.h"

void taut_polytope_store_clear(taut_polytope_store *store)
{
    for (int i = 0; i < store->forms.count; i++)
        _fmpq_vec_clear(store->forms.at[i], TAUT_AFFINE_SIZE);
    for (int i = 0; i < store->polytopes.count; i++) {
        TAUT_RELEASE(&store->polytopes.at[i]->vertices);
        TAUT_RELEASE(&store->polytopes.at[i]->constraints);
        free(store->polytopes.at[i]);
    }
    TAUT_RELEASE(&store->forms);
    TAUT_RELEASE(&store->polytopes);
}

taut_affine_form taut_affine_zero(taut_polytope_store *store)
{
    TAUT_PUSH(&store->forms, _fmpq_vec_init(TAUT_AFFINE_SIZE));
    return TAUT_LAST(&store->forms);
}

taut_affine_form taut_affine_minor(taut_polytope_store *store, const fmpq_t a, const fmpq *f,
                                   const fmpq_t b, const fmpq *g)
{
    taut_affine_form result = taut_affine_zero(store);
    for (int i = 0; i < TAUT_AFFINE_SIZE; i++) {
        fmpq_mul(result + i, a, f + i);
        fmpq_submul(result + i, b, g + i);
    }
    return result;
}

taut_affine_form taut_affine_subtract(taut_polytope_store *store, const fmpq *f, const fmpq *g)
{
    return taut_affine_minor(store, &(fmpq){1, 1}, f, &(fmpq){1, 1}, g);
}

taut_affine_form taut_affine_negate(taut_polytope_store *store, const fmpq *f)
{
    return taut_affine_minor(store, &(fmpq){0, 1}, f, &(fmpq){1, 1}, f);
}

void taut_affine_value(fmpq_t value, const fmpq *form, const fmpq *vertex)
{
    fmpq_zero(value);
    for (int i = 0; i < TAUT_AFFINE_SIZE; i++)
        fmpq_addmul(value, form + i, vertex + i);
}

static int sign_at(const fmpq *form, const fmpq *vertex)
{
    fmpq value = {0, 1};
    taut_affine_value(&value, form, vertex);
    int sign = fmpq_sgn(&value);
    fmpq_clear(&value);
    return sign;
}

static int count_with_sign(const taut_polytope *polytope, const fmpq *form, int sign)
{
    int count = 0;
    for (int i = 0; i < polytope->vertices.count; i++)
        count += sign_at(form, polytope->vertices.at[i]) == sign;
    return count;
}

bool taut_polytope_has_sign(const taut_polytope *polytope, const fmpq *form, int sign)
{
    return count_with_sign(polytope, form, sign) > 0;
}

bool taut_polytope_may_be_facet(const taut_polytope *polytope, const fmpq *constraint)
{
    int count = count_with_sign(polytope, constraint, 0);
    return count >= FLINT_MAX(polytope->dimension, 1) && count < polytope->vertices.count;
}

void taut_polytope_range(fmpq_t low, fmpq_t high, const taut_polytope *polytope, const fmpq *form)
{
    fmpq value = {0, 1};
    for (int i = 0; i < polytope->vertices.count; i++) {
        taut_affine_value(&value, form, polytope->vertices.at[i]);
        if (i == 0 || fmpq_cmp(&value, low) < 0)
            fmpq_set(low, &value);
        if (i == 0 || fmpq_cmp(&value, high) > 0)
            fmpq_set(high, &value);
    }
    fmpq_clear(&value);
}

static taut_polytope *new_polytope(taut_polytope_store *store)
{
    TAUT_PUSH(&store->polytopes, TAUT_NEW(taut_polytope, 1));
    return TAUT_LAST(&store->polytopes);
}

/* The axes are the echelon form of the differences of the vertices. */
static void set_axes(taut_polytope *polytope, taut_polytope_store *store)
{
    polytope->dimension = -1;
    if (polytope->vertices.count == 0)
        return;
    fmpq_mat_t steps;
    fmpq_mat_init(steps, polytope->vertices.count, TAUT_AFFINE_CONSTANT);
    for (int i = 0; i < polytope->vertices.count; i++)
        for (int v = 0; v < TAUT_AFFINE_CONSTANT; v++)
            fmpq_sub(fmpq_mat_entry(steps, i, v), polytope->vertices.at[i] + v,
                     polytope->vertices.at[0] + v);
    polytope->dimension = (int)fmpq_mat_rref(steps, steps);
    for (int k = 0; k < polytope->dimension; k++) {
        polytope->axes[k] = taut_affine_zero(store);
        for (int v = TAUT_AFFINE_CONSTANT - 1; v >= 0; v--) {
            fmpq_set(polytope->axes[k] + v, fmpq_mat_entry(steps, k, v));
            if (!fmpq_is_zero(polytope->axes[k] + v))
                polytope->variables[k] = v;
        }
    }
    fmpq_mat_clear(steps);
}

const taut_polytope *taut_polytope_cube(taut_polytope_store *store, int dimension)
{
    taut_polytope *cube = new_polytope(store);
    for (int corner = 0; corner < 1 << dimension; corner++) {
        taut_affine_form vertex = taut_affine_zero(store);
        for (int v = 0; v < dimension; v++)
            fmpq_set_si(vertex + v, corner >> v & 1, 1);
        fmpq_one(vertex + TAUT_AFFINE_CONSTANT);
        TAUT_PUSH(&cube->vertices, vertex);
    }
    for (int side = 0; side < 2 * dimension; side++) {
        taut_affine_form constraint = taut_affine_zero(store);
        fmpq_set_si(constraint + side / 2, side % 2 ? -1 : 1, 1);
        fmpq_set_si(constraint + TAUT_AFFINE_CONSTANT, side % 2, 1);
        TAUT_PUSH(&cube->constraints, constraint);
    }
    set_axes(cube, store);
    return cube;
}

/* Two vertices span an edge if no third has all the zero constraints that they share. */
static bool is_edge(const taut_polytope *polytope, const fmpq *a, const fmpq *b)
{
    taut_affine_forms shared = {0};
    for (int j = 0; j < polytope->constraints.count; j++)
        if (sign_at(polytope->constraints.at[j], a) == 0 &&
            sign_at(polytope->constraints.at[j], b) == 0)
            TAUT_PUSH(&shared, polytope->constraints.at[j]);
    int on_face = 0;
    for (int i = 0; on_face <= 2 && i < polytope->vertices.count; i++) {
        bool is_on = true;
        for (int j = 0; is_on && j < shared.count; j++)
            is_on = sign_at(shared.at[j], polytope->vertices.at[i]) == 0;
        on_face += is_on;
    }
    TAUT_RELEASE(&shared);
    return on_face == 2;
}

static taut_affine_form crossing(taut_polytope_store *store, const fmpq *form, const fmpq *a,
                                 const fmpq *b)
{
    fmpq at_a = {0, 1}, at_b = {0, 1};
    taut_affine_value(&at_a, form, a);
    taut_affine_value(&at_b, form, b);
    TAUT_INVARIANT(fmpq_sgn(&at_a) > 0 && fmpq_sgn(&at_b) < 0);
    taut_affine_form vertex = taut_affine_minor(store, &at_a, b, &at_b, a);
    fmpq_sub(&at_a, &at_a, &at_b);
    for (int v = 0; v < TAUT_AFFINE_SIZE; v++)
        fmpq_div(vertex + v, vertex + v, &at_a);
    fmpq_clear(&at_a);
    fmpq_clear(&at_b);
    return vertex;
}

const taut_polytope *taut_polytope_cut(taut_polytope_store *store, const taut_polytope *polytope,
                                       taut_affine_form form)
{
    if (!taut_polytope_has_sign(polytope, form, -1))
        return polytope;
    taut_polytope *kept = new_polytope(store);
    for (int i = 0; i < polytope->vertices.count; i++) {
        taut_affine_form a = polytope->vertices.at[i];
        int sign = sign_at(form, a);
        if (sign >= 0)
            TAUT_PUSH(&kept->vertices, a);
        for (int j = 0; sign > 0 && j < polytope->vertices.count; j++)
            if (sign_at(form, polytope->vertices.at[j]) < 0 &&
                is_edge(polytope, a, polytope->vertices.at[j]))
                TAUT_PUSH(&kept->vertices, crossing(store, form, a, polytope->vertices.at[j]));
    }
    for (int j = 0; j < polytope->constraints.count; j++)
        if (taut_polytope_has_sign(kept, polytope->constraints.at[j], 0))
            TAUT_PUSH(&kept->constraints, polytope->constraints.at[j]);
    TAUT_PUSH(&kept->constraints, form);
    set_axes(kept, store);
    return kept;
}

const taut_polytope *taut_polytope_slice(taut_polytope_store *store, const taut_polytope *polytope,
                                         taut_affine_form form)
{
    return taut_polytope_cut(store, taut_polytope_cut(store, polytope, form),
                             taut_affine_negate(store, form));
}

taut_affine_form taut_polytope_restrict(taut_polytope_store *store, const taut_polytope *polytope,
                                        const fmpq *form)
{
    taut_affine_form own = taut_affine_zero(store);
    const fmpq *origin = polytope->vertices.at[0];
    taut_affine_value(own + TAUT_AFFINE_CONSTANT, form, origin);
    for (int k = 0; k < polytope->dimension; k++) {
        taut_affine_value(own + k, form, polytope->axes[k]);
        fmpq_submul(own + TAUT_AFFINE_CONSTANT, own + k, origin + polytope->variables[k]);
    }
    return own;
}

int taut_polytope_term(taut_expression *e, const taut_polytope *polytope, const fmpq *form,
                       taut_assignment *assignment)
{
    taut_polytope_store store = {0};
    const fmpq *own = taut_polytope_restrict(&store, polytope, form);
    int term = taut_term_rational(e, own + TAUT_AFFINE_CONSTANT);
    for (int k = 0; k < polytope->dimension; k++) {
        if (fmpq_is_zero(own + k))
            continue;
        int factor = taut_term_rational(e, own + k);
        int variable = taut_term_variable(e, assignment, k);
        term = taut_term_add(e, term, taut_term_multiply(e, factor, variable));
    }
    taut_polytope_store_clear(&store);
    return term;
}

void taut_polytope_enclose(arb_t ball, const taut_polytope *polytope, const fmpq *form,
                           arb_srcptr box, slong precision)
{
    taut_polytope_store store = {0};
    const fmpq *own = taut_polytope_restrict(&store, polytope, form);
    arb_t factor;
    arb_init(factor);
    arb_set_fmpq(ball, own + TAUT_AFFINE_CONSTANT, precision);
    for (int k = 0; k < polytope->dimension; k++) {
        arb_set_fmpq(factor, own + k, precision);
        arb_addmul(ball, factor, box + k, precision);
    }
    arb_clear(factor);
    taut_polytope_store_clear(&store);
}
