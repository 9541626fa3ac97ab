#include "oracle/api/system_cell.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpq_vec.h>

void taut_form_store_clear(taut_form_store *store)
{
    for (int i = 0; i < store->forms.count; i++)
        _fmpq_vec_clear(store->forms.at[i], TAUT_FORM_SIZE);
    for (int i = 0; i < store->cells.count; i++) {
        TAUT_RELEASE(&store->cells.at[i]->vertices);
        TAUT_RELEASE(&store->cells.at[i]->limits);
        free(store->cells.at[i]);
    }
    TAUT_RELEASE(&store->forms);
    TAUT_RELEASE(&store->cells);
}

taut_form taut_form_zero(taut_form_store *store)
{
    TAUT_PUSH(&store->forms, _fmpq_vec_init(TAUT_FORM_SIZE));
    return TAUT_LAST(&store->forms);
}

taut_form taut_form_minor(taut_form_store *store, const fmpq_t a, const fmpq *f, const fmpq_t b,
                          const fmpq *g)
{
    taut_form result = taut_form_zero(store);
    for (int i = 0; i < TAUT_FORM_SIZE; i++) {
        fmpq_mul(result + i, a, f + i);
        fmpq_submul(result + i, b, g + i);
    }
    return result;
}

taut_form taut_form_subtract(taut_form_store *store, const fmpq *f, const fmpq *g)
{
    return taut_form_minor(store, &(fmpq){1, 1}, f, &(fmpq){1, 1}, g);
}

taut_form taut_form_negate(taut_form_store *store, const fmpq *f)
{
    return taut_form_minor(store, &(fmpq){0, 1}, f, &(fmpq){1, 1}, f);
}

void taut_form_value(fmpq_t value, const fmpq *form, const fmpq *vertex)
{
    fmpq_zero(value);
    for (int i = 0; i < TAUT_FORM_SIZE; i++)
        fmpq_addmul(value, form + i, vertex + i);
}

static int sign_at(const fmpq *form, const fmpq *vertex)
{
    fmpq value = {0, 1};
    taut_form_value(&value, form, vertex);
    int sign = fmpq_sgn(&value);
    fmpq_clear(&value);
    return sign;
}

static int count_with_sign(const taut_polytope *cell, const fmpq *form, int sign)
{
    int count = 0;
    for (int i = 0; i < cell->vertices.count; i++)
        count += sign_at(form, cell->vertices.at[i]) == sign;
    return count;
}

bool taut_polytope_has_sign(const taut_polytope *cell, const fmpq *form, int sign)
{
    return count_with_sign(cell, form, sign) > 0;
}

bool taut_polytope_may_be_facet(const taut_polytope *cell, const fmpq *limit)
{
    int count = count_with_sign(cell, limit, 0);
    return count >= FLINT_MAX(cell->dimension, 1) && count < cell->vertices.count;
}

void taut_polytope_range(fmpq_t low, fmpq_t high, const taut_polytope *cell, const fmpq *form)
{
    fmpq value = {0, 1};
    for (int i = 0; i < cell->vertices.count; i++) {
        taut_form_value(&value, form, cell->vertices.at[i]);
        if (i == 0 || fmpq_cmp(&value, low) < 0)
            fmpq_set(low, &value);
        if (i == 0 || fmpq_cmp(&value, high) > 0)
            fmpq_set(high, &value);
    }
    fmpq_clear(&value);
}

static taut_polytope *new_cell(taut_form_store *store)
{
    TAUT_PUSH(&store->cells, TAUT_NEW(taut_polytope, 1));
    return TAUT_LAST(&store->cells);
}

/* The axes are the echelon form of the differences of the vertices. */
static void set_axes(taut_polytope *cell, taut_form_store *store)
{
    cell->dimension = -1;
    if (cell->vertices.count == 0)
        return;
    fmpq_mat_t steps;
    fmpq_mat_init(steps, cell->vertices.count, TAUT_FORM_CONSTANT);
    for (int i = 0; i < cell->vertices.count; i++)
        for (int v = 0; v < TAUT_FORM_CONSTANT; v++)
            fmpq_sub(fmpq_mat_entry(steps, i, v), cell->vertices.at[i] + v,
                     cell->vertices.at[0] + v);
    cell->dimension = (int)fmpq_mat_rref(steps, steps);
    for (int k = 0; k < cell->dimension; k++) {
        cell->axes[k] = taut_form_zero(store);
        for (int v = TAUT_FORM_CONSTANT - 1; v >= 0; v--) {
            fmpq_set(cell->axes[k] + v, fmpq_mat_entry(steps, k, v));
            if (!fmpq_is_zero(cell->axes[k] + v))
                cell->variables[k] = v;
        }
    }
    fmpq_mat_clear(steps);
}

const taut_polytope *taut_polytope_cube(taut_form_store *store, int dimension)
{
    taut_polytope *cube = new_cell(store);
    for (int corner = 0; corner < 1 << dimension; corner++) {
        taut_form vertex = taut_form_zero(store);
        for (int v = 0; v < dimension; v++)
            fmpq_set_si(vertex + v, corner >> v & 1, 1);
        fmpq_one(vertex + TAUT_FORM_CONSTANT);
        TAUT_PUSH(&cube->vertices, vertex);
    }
    for (int side = 0; side < 2 * dimension; side++) {
        taut_form limit = taut_form_zero(store);
        fmpq_set_si(limit + side / 2, side % 2 ? -1 : 1, 1);
        fmpq_set_si(limit + TAUT_FORM_CONSTANT, side % 2, 1);
        TAUT_PUSH(&cube->limits, limit);
    }
    set_axes(cube, store);
    return cube;
}

/* Two vertices span an edge if no third has all the zero limits that they share. */
static bool is_edge(const taut_polytope *cell, const fmpq *a, const fmpq *b)
{
    taut_forms shared = {0};
    for (int j = 0; j < cell->limits.count; j++)
        if (sign_at(cell->limits.at[j], a) == 0 && sign_at(cell->limits.at[j], b) == 0)
            TAUT_PUSH(&shared, cell->limits.at[j]);
    int on_face = 0;
    for (int i = 0; on_face <= 2 && i < cell->vertices.count; i++) {
        bool is_on = true;
        for (int j = 0; is_on && j < shared.count; j++)
            is_on = sign_at(shared.at[j], cell->vertices.at[i]) == 0;
        on_face += is_on;
    }
    TAUT_RELEASE(&shared);
    return on_face == 2;
}

static taut_form crossing(taut_form_store *store, const fmpq *form, const fmpq *a, const fmpq *b)
{
    fmpq at_a = {0, 1}, at_b = {0, 1};
    taut_form_value(&at_a, form, a);
    taut_form_value(&at_b, form, b);
    taut_form vertex = taut_form_minor(store, &at_a, b, &at_b, a);
    fmpq_sub(&at_a, &at_a, &at_b);
    for (int v = 0; v < TAUT_FORM_SIZE; v++)
        fmpq_div(vertex + v, vertex + v, &at_a);
    fmpq_clear(&at_a);
    fmpq_clear(&at_b);
    return vertex;
}

const taut_polytope *taut_polytope_cut(taut_form_store *store, const taut_polytope *cell,
                                       taut_form form)
{
    if (!taut_polytope_has_sign(cell, form, -1))
        return cell;
    taut_polytope *part = new_cell(store);
    for (int i = 0; i < cell->vertices.count; i++) {
        taut_form a = cell->vertices.at[i];
        int sign = sign_at(form, a);
        if (sign >= 0)
            TAUT_PUSH(&part->vertices, a);
        for (int j = 0; sign > 0 && j < cell->vertices.count; j++)
            if (sign_at(form, cell->vertices.at[j]) < 0 && is_edge(cell, a, cell->vertices.at[j]))
                TAUT_PUSH(&part->vertices, crossing(store, form, a, cell->vertices.at[j]));
    }
    for (int j = 0; j < cell->limits.count; j++)
        if (taut_polytope_has_sign(part, cell->limits.at[j], 0))
            TAUT_PUSH(&part->limits, cell->limits.at[j]);
    TAUT_PUSH(&part->limits, form);
    set_axes(part, store);
    return part;
}

const taut_polytope *taut_polytope_slice(taut_form_store *store, const taut_polytope *cell,
                                         taut_form form)
{
    return taut_polytope_cut(store, taut_polytope_cut(store, cell, form),
                             taut_form_negate(store, form));
}

taut_form taut_polytope_restrict(taut_form_store *store, const taut_polytope *cell,
                                 const fmpq *form)
{
    taut_form own = taut_form_zero(store);
    const fmpq *origin = cell->vertices.at[0];
    taut_form_value(own + TAUT_FORM_CONSTANT, form, origin);
    for (int k = 0; k < cell->dimension; k++) {
        taut_form_value(own + k, form, cell->axes[k]);
        fmpq_submul(own + TAUT_FORM_CONSTANT, own + k, origin + cell->variables[k]);
    }
    return own;
}

int taut_polytope_term(taut_expression *e, const taut_polytope *cell, const fmpq *form,
                       taut_assignment *assignment)
{
    taut_form_store store = {0};
    const fmpq *own = taut_polytope_restrict(&store, cell, form);
    int term = taut_term_rational(e, own + TAUT_FORM_CONSTANT);
    for (int k = 0; k < cell->dimension; k++) {
        if (fmpq_is_zero(own + k))
            continue;
        int factor = taut_term_rational(e, own + k);
        int variable = taut_term_variable(e, assignment, k);
        term = taut_term_add(e, term, taut_term_multiply(e, factor, variable));
    }
    taut_form_store_clear(&store);
    return term;
}

void taut_polytope_enclose(arb_t ball, const taut_polytope *cell, const fmpq *form, arb_srcptr box,
                           slong precision)
{
    taut_form_store store = {0};
    const fmpq *own = taut_polytope_restrict(&store, cell, form);
    arb_t factor;
    arb_init(factor);
    arb_set_fmpq(ball, own + TAUT_FORM_CONSTANT, precision);
    for (int k = 0; k < cell->dimension; k++) {
        arb_set_fmpq(factor, own + k, precision);
        arb_addmul(ball, factor, box + k, precision);
    }
    arb_clear(factor);
    taut_form_store_clear(&store);
}
