/* Restriction of a solution x* to a rational affine subspace x = A (y, 1): step 3 of sign.c.
 *
 * A solution that a symmetry fixes lies in such a subspace, and so does one with a rational
 * coordinate. There equal distances are the same formula, so ties become identities, and there are
 * fewer variables.
 *
 * Lattice reduction (integer_relation.h) only proposes A. The proof is a solution y* of all the
 * equations f(A (y, 1)) = 0 whose image lies in the box of x*, since x* is the only solution there.
 * It costs one lattice reduction, once for each solution, and a zero test for each equation that is
 * left over.
 *
 * The same argument shows that a solution equals some of the variables of another, its parent. */
#include "algebra/solution.h"

#include "algebra/integer_relation.h"
#include "exact/support/stop.h"

/* A relation's coefficients are polynomials of about RELATION_DEGREE in the data. */
enum { RELATION_DEGREE = 5, SPARE_BITS = 24, LONGEST_RELATION = 4096, START_BITS = 48 };

static slong relation_bits(const taut_expression *e)
{
    slong bits = 0;
    for (int i = 0; i < e->terms.count; i++) {
        if (e->terms.at[i].kind >= TAUT_TERM_VARIABLE)
            continue;
        taut_sqrt_sum value = {0};
        taut_leaf_value(&value, &e->terms.at[i]);
        for (int j = 0; j < value.count; j++)
            bits = FLINT_MAX(bits, (slong)fmpq_height_bits(&value.at[j].coefficient));
        taut_sqrt_sum_clear(&value);
    }
    return FLINT_MIN(RELATION_DEGREE * bits + SPARE_BITS, LONGEST_RELATION);
}

/* The variables with the parameters last, so that none of those is solved for. */
static void order_variables(int *order, const taut_solution *solution)
{
    for (int turn = 0, count = 0; turn < 2; turn++)
        for (int v = 0; v < solution->equations.variables; v++)
            if ((int)(solution->parameters >> v & 1) == turn)
                order[count++] = v;
}

/* Rows of coefficients for the ordered variables and 1, in echelon form. Returns how many. */
static int propose_relations(fmpq_mat_t relations, taut_solution *solution, const int *order)
{
    int size = solution->equations.variables + 1;
    slong bits = relation_bits(&solution->equations.e);
    if (!taut_solution_try_refine(solution, taut_relation_precision(size, bits)))
        return 0;
    arb_ptr numbers = _arb_vec_init(size);
    for (int i = 0; i + 1 < size; i++)
        arb_set(numbers + i, solution->tight + order[i]);
    arb_one(numbers + size - 1);
    fmpz_mat_t found;
    fmpz_mat_init(found, size, size);
    taut_find_integer_relations(found, numbers, bits);
    fmpq_mat_set_fmpz_mat(relations, found);
    fmpz_mat_clear(found);
    _arb_vec_clear(numbers, size);
    return (int)fmpq_mat_rref(relations, relations);
}

/* Sets the solution's affine map, and lists the variables that are kept. False if a relation would
 * tie the parameters. */
static bool solve_relations(taut_solution *solution, int *kept, const fmpq_mat_t relations,
                            int rank, const int *order)
{
    int count = solution->equations.variables, left = count - rank, row = 0, known = 0;
    int solved[TAUT_MOST_VARIABLES];
    for (int i = 0; i < count; i++) {
        if (row < rank && !fmpq_is_zero(fmpq_mat_entry(relations, row, i))) {
            solved[row++] = order[i];
            if (solution->parameters >> order[i] & 1)
                return false;
        } else if (known < left) {
            fmpq_one(fmpq_mat_entry(solution->affine, order[i], known));
            for (int j = 0; j < row; j++)
                fmpq_neg(fmpq_mat_entry(solution->affine, solved[j], known),
                         fmpq_mat_entry(relations, j, i));
            kept[known++] = order[i];
        }
    }
    for (int j = 0; j < row; j++)
        fmpq_neg(fmpq_mat_entry(solution->affine, solved[j], left),
                 fmpq_mat_entry(relations, j, count));
    return row == rank;
}

static int affine_term(taut_expression *e, const taut_term *variable, void *data)
{
    const fmpq_mat_struct *affine = data;
    int count = (int)fmpq_mat_ncols(affine) - 1;
    int term = taut_term_rational(e, fmpq_mat_entry(affine, variable->a, count));
    for (int i = 0; i < count; i++) {
        if (fmpq_is_zero(fmpq_mat_entry(affine, variable->a, i)))
            continue;
        int factor = taut_term_rational(e, fmpq_mat_entry(affine, variable->a, i));
        term =
            taut_term_add(e, term, taut_term_multiply(e, factor, taut_term_variable(e, NULL, i)));
    }
    return term;
}

void taut_solution_substitute(taut_expression *out, const taut_solution *solution,
                              const taut_expression *e, int *terms, int count)
{
    fmpq_mat_struct affine = *solution->affine; /* borrowed */
    taut_expression_rewrite(out, e, terms, count, affine_term, &affine);
}

/* A solution of enough of the equations in the subspace, which are marked as used. */
static taut_solution *solve_within(taut_equations *within, const taut_solution *solution,
                                   const int *kept)
{
    int count = within->variables, parameters = __builtin_popcount(solution->parameters);
    int fixed = count - parameters, terms[TAUT_MOST_VARIABLES];
    slong bits = FLINT_MIN(taut_ball_box_bits(solution->box, solution->equations.variables),
                           LONGEST_RELATION);
    bits = FLINT_MAX(bits, 0) + START_BITS;
    arb_ptr box = _arb_vec_init(count + 1);
    for (int i = 0; i < count; i++) {
        arb_set(box + i, solution->tight + kept[i]);
        arb_add_error_2exp_si(box + i, -bits);
    }
    within->terms.count -= parameters;
    taut_evaluator it;
    taut_pivots pivots;
    taut_evaluator_init(&it, within);
    bool regular =
        taut_eliminate(&pivots, &it, box, (1U << fixed) - 1, 3 * bits) && pivots.rank == fixed;
    taut_evaluator_clear(&it);
    for (int i = 0; regular && i < count; i++) {
        int *term = &within->terms.at[i < fixed ? pivots.rows[i] : within->terms.count + i - fixed];
        terms[i] = *term;
        *term = -1;
    }
    taut_solution *restricted = regular ? taut_solution_new(&within->e, terms, count, box) : NULL;
    if (restricted) {
        restricted->parameters = ((1U << parameters) - 1) << fixed;
        restricted->restriction_was_tried = true;
    }
    _arb_vec_clear(box, count + 1);
    return restricted;
}

static bool is_in_box(const taut_solution *solution, taut_solution *restricted)
{
    int count = restricted->equations.variables;
    slong precision = taut_ball_box_bits(solution->tight, solution->equations.variables);
    precision = FLINT_MIN(precision, 8L * LONGEST_RELATION);
    arb_ptr value = _arb_vec_init(2), factor = value + 1;
    bool inside = taut_solution_try_refine(restricted, precision);
    for (int v = 0; inside && v < solution->equations.variables; v++) {
        arb_set_fmpq(value, fmpq_mat_entry(solution->affine, v, count), precision);
        for (int i = 0; i < count; i++) {
            arb_set_fmpq(factor, fmpq_mat_entry(solution->affine, v, i), precision);
            arb_addmul(value, factor, restricted->tight + i, precision);
        }
        inside = arb_contains(solution->box + v, value);
    }
    _arb_vec_clear(value, 2);
    return inside;
}

static taut_solution *prove_subspace(taut_kernel *kernel, const taut_solution *solution,
                                     const int *kept)
{
    taut_equations within = {.variables = (int)fmpq_mat_ncols(solution->affine) - 1};
    for (int i = 0; i < solution->equations.terms.count; i++)
        TAUT_PUSH(&within.terms, solution->equations.terms.at[i]);
    taut_solution_substitute(&within.e, solution, &solution->equations.e, within.terms.at,
                             within.terms.count);
    taut_solution *restricted = solve_within(&within, solution, kept);
    bool proved = restricted && is_in_box(solution, restricted);
    for (int i = 0; proved && i < within.terms.count; i++)
        proved = within.terms.at[i] < 0 ||
                 taut_solution_sign(kernel, restricted, &within.e, within.terms.at[i]) == 0;
    taut_equations_clear(&within);
    if (proved)
        return restricted;
    taut_solution_free(restricted);
    return NULL;
}

bool taut_solution_restrict(taut_kernel *kernel, taut_solution *solution)
{
    int count = solution->equations.variables;
    if (solution->restriction_was_tried || solution->depends_on_others || count == 0 ||
        taut_should_stop() || !taut_solution_certify(solution))
        return solution->restricted != NULL;
    solution->restriction_was_tried = true;
    int order[TAUT_MOST_VARIABLES] = {0}, kept[TAUT_MOST_VARIABLES] = {0};
    fmpq_mat_t relations;
    fmpq_mat_init(relations, count + 1, count + 1);
    order_variables(order, solution);
    int rank = propose_relations(relations, solution, order);
    if (rank > 0 && rank <= count) {
        fmpq_mat_init(solution->affine, count, count - rank + 1);
        if (solve_relations(solution, kept, relations, rank, order))
            solution->restricted = prove_subspace(kernel, solution, kept);
        if (!solution->restricted)
            fmpq_mat_clear(solution->affine);
    }
    fmpq_mat_clear(relations);
    solution->restriction_was_tried = solution->restricted || !taut_should_stop();
    return solution->restricted != NULL;
}

bool taut_solution_is_rational(fmpq_t value, taut_kernel *kernel, taut_solution *solution,
                               int variable)
{
    if (!taut_solution_restrict(kernel, solution))
        return false;
    int count = solution->restricted->equations.variables;
    for (int i = 0; i < count; i++)
        if (!fmpq_is_zero(fmpq_mat_entry(solution->affine, variable, i)))
            return false;
    fmpq_set(value, fmpq_mat_entry(solution->affine, variable, count));
    return true;
}

static int in_parent(taut_expression *e, const taut_term *variable, void *data)
{
    const taut_solution *solution = data;
    if (variable->assignment && variable->assignment != &solution->parent_solution->assignment)
        return taut_term_variable(e, variable->assignment, variable->a);
    return taut_term_variable(e, NULL,
                              variable->a + (variable->assignment ? 0 : solution->first_in_parent));
}

/* The parent's variables, from the first on, are the solution if they lie in its box and solve its
 * equations. */
static bool lies_in_parent(taut_kernel *kernel, taut_solution *solution, taut_solution *parent,
                           int first)
{
    int count = solution->equations.variables, terms[TAUT_MOST_VARIABLES];
    if (!taut_ball_box_overlaps(solution->tight, parent->tight + first, count))
        return false;
    taut_solution_refine(
        parent, FLINT_MIN(taut_ball_box_bits(solution->box, count), LONGEST_RELATION) + START_BITS);
    bool lies = taut_ball_box_contains(solution->box, parent->tight + first, count);
    taut_expression e = {0};
    for (int i = 0; i < count; i++)
        terms[i] = solution->equations.terms.at[i];
    taut_expression_rewrite(&e, &solution->equations.e, terms, count, in_parent,
                            &(taut_solution){.parent_solution = parent, .first_in_parent = first});
    for (int i = 0; lies && i < count; i++)
        lies = taut_solution_sign(kernel, parent, &e, terms[i]) == 0;
    taut_expression_clear(&e);
    return lies;
}

static void find_parent(taut_kernel *kernel, taut_solution *solution)
{
    taut_solution *parent = NULL;
    solution->restriction_was_tried = true;
    for (int i = 0; !parent && i < solution->equations.e.terms.count; i++)
        if (solution->equations.e.terms.at[i].kind == TAUT_TERM_VARIABLE)
            parent = (taut_solution *)solution->equations.e.terms.at[i].assignment;
    if (!parent || parent->parameters || solution->parameters)
        return;
    for (int first = 0; !solution->parent_solution &&
                        first + solution->equations.variables <= parent->equations.variables;
         first++) {
        solution->first_in_parent = first;
        solution->parent_solution = lies_in_parent(kernel, solution, parent, first) ? parent : NULL;
    }
    solution->restriction_was_tried = solution->parent_solution || !taut_should_stop();
}

void taut_solutions_find_parents(taut_kernel *kernel, const taut_expression *e)
{
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        taut_solution *solution =
            term->kind == TAUT_TERM_VARIABLE ? (taut_solution *)term->assignment : NULL;
        if (solution && solution->depends_on_others && !solution->restriction_was_tried)
            find_parent(kernel, solution);
    }
}
