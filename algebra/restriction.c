/* A root that a symmetry fixes lies in a rational affine subspace, and so does one with a rational
 * coordinate. There equal distances are the same formula, so ties become identities. Lattice
 * reduction only proposes the subspace: the proof is that the system has a root within it that is
 * also in the first root's box. */
#include "algebra/solution.h"

#include "exact/support/stop.h"

#include "algebra/integer_relation.h"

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
static void order_variables(int *order, const taut_solution *root)
{
    for (int turn = 0, count = 0; turn < 2; turn++)
        for (int v = 0; v < root->equations.variables; v++)
            if ((int)(root->parameters >> v & 1) == turn)
                order[count++] = v;
}

/* Rows of coefficients for the ordered variables and 1, in echelon form. Returns how many. */
static int guess_relations(fmpq_mat_t relations, taut_solution *root, const int *order)
{
    int size = root->equations.variables + 1;
    slong bits = relation_bits(&root->equations.e);
    if (!taut_root_try_refine(root, taut_relation_precision(size, bits)))
        return 0;
    arb_ptr numbers = _arb_vec_init(size);
    for (int i = 0; i + 1 < size; i++)
        arb_set(numbers + i, root->tight + order[i]);
    arb_one(numbers + size - 1);
    fmpz_mat_t found;
    fmpz_mat_init(found, size, size);
    taut_find_integer_relations(found, numbers, bits);
    fmpq_mat_set_fmpz_mat(relations, found);
    fmpz_mat_clear(found);
    _arb_vec_clear(numbers, size);
    return (int)fmpq_mat_rref(relations, relations);
}

/* Sets the root's affine map, and lists the variables that are kept. False if a relation would tie
 * the parameters. */
static bool solve_relations(taut_solution *root, int *kept, const fmpq_mat_t relations, int rank,
                            const int *order)
{
    int count = root->equations.variables, left = count - rank, row = 0, known = 0;
    int solved[TAUT_MOST_VARIABLES];
    for (int i = 0; i < count; i++) {
        if (row < rank && !fmpq_is_zero(fmpq_mat_entry(relations, row, i))) {
            solved[row++] = order[i];
            if (root->parameters >> order[i] & 1)
                return false;
        } else if (known < left) {
            fmpq_one(fmpq_mat_entry(root->affine, order[i], known));
            for (int j = 0; j < row; j++)
                fmpq_neg(fmpq_mat_entry(root->affine, solved[j], known),
                         fmpq_mat_entry(relations, j, i));
            kept[known++] = order[i];
        }
    }
    for (int j = 0; j < row; j++)
        fmpq_neg(fmpq_mat_entry(root->affine, solved[j], left),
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

void taut_solution_substitute(taut_expression *out, const taut_solution *root,
                              const taut_expression *e, int *terms, int count)
{
    fmpq_mat_struct affine = *root->affine; /* borrowed */
    taut_expression_rewrite(out, e, terms, count, affine_term, &affine);
}

/* A root of enough of the equations in the subspace, which are marked as used. */
static taut_solution *solve_within(taut_equations *within, const taut_solution *root,
                                   const int *kept)
{
    int count = within->variables, parameters = __builtin_popcount(root->parameters);
    int fixed = count - parameters, terms[TAUT_MOST_VARIABLES];
    slong bits =
        FLINT_MIN(taut_ball_box_bits(root->box, root->equations.variables), LONGEST_RELATION);
    bits = FLINT_MAX(bits, 0) + START_BITS;
    arb_ptr box = _arb_vec_init(count + 1);
    for (int i = 0; i < count; i++) {
        arb_set(box + i, root->tight + kept[i]);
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
    taut_solution *smaller = regular ? taut_solution_new(&within->e, terms, count, box) : NULL;
    if (smaller) {
        smaller->parameters = ((1U << parameters) - 1) << fixed;
        smaller->is_restricted = true;
    }
    _arb_vec_clear(box, count + 1);
    return smaller;
}

static bool is_in_box(const taut_solution *root, taut_solution *smaller)
{
    int count = smaller->equations.variables;
    slong precision = taut_ball_box_bits(root->tight, root->equations.variables);
    precision = FLINT_MIN(precision, 8L * LONGEST_RELATION);
    arb_ptr value = _arb_vec_init(2), factor = value + 1;
    bool inside = taut_root_try_refine(smaller, precision);
    for (int v = 0; inside && v < root->equations.variables; v++) {
        arb_set_fmpq(value, fmpq_mat_entry(root->affine, v, count), precision);
        for (int i = 0; i < count; i++) {
            arb_set_fmpq(factor, fmpq_mat_entry(root->affine, v, i), precision);
            arb_addmul(value, factor, smaller->tight + i, precision);
        }
        inside = arb_contains(root->box + v, value);
    }
    _arb_vec_clear(value, 2);
    return inside;
}

static taut_solution *prove_subspace(taut_kernel *kernel, const taut_solution *root,
                                     const int *kept)
{
    taut_equations within = {.variables = (int)fmpq_mat_ncols(root->affine) - 1};
    for (int i = 0; i < root->equations.terms.count; i++)
        TAUT_PUSH(&within.terms, root->equations.terms.at[i]);
    taut_solution_substitute(&within.e, root, &root->equations.e, within.terms.at,
                             within.terms.count);
    taut_solution *smaller = solve_within(&within, root, kept);
    bool proved = smaller && is_in_box(root, smaller);
    for (int i = 0; proved && i < within.terms.count; i++)
        proved = within.terms.at[i] < 0 ||
                 taut_solution_sign(kernel, smaller, &within.e, within.terms.at[i]) == 0;
    taut_equations_clear(&within);
    if (proved)
        return smaller;
    taut_solution_free(smaller);
    return NULL;
}

bool taut_solution_restrict(taut_kernel *kernel, taut_solution *root)
{
    int count = root->equations.variables;
    if (root->is_restricted || root->rests_on_others || count == 0 || taut_should_stop() ||
        !taut_root_certify(root))
        return root->smaller != NULL;
    root->is_restricted = true;
    int order[TAUT_MOST_VARIABLES] = {0}, kept[TAUT_MOST_VARIABLES] = {0};
    fmpq_mat_t relations;
    fmpq_mat_init(relations, count + 1, count + 1);
    order_variables(order, root);
    int rank = guess_relations(relations, root, order);
    if (rank > 0 && rank <= count) {
        fmpq_mat_init(root->affine, count, count - rank + 1);
        if (solve_relations(root, kept, relations, rank, order))
            root->smaller = prove_subspace(kernel, root, kept);
        if (!root->smaller)
            fmpq_mat_clear(root->affine);
    }
    fmpq_mat_clear(relations);
    root->is_restricted = root->smaller || !taut_should_stop();
    return root->smaller != NULL;
}

bool taut_solution_is_rational(fmpq_t value, taut_kernel *kernel, taut_solution *root, int variable)
{
    if (!taut_solution_restrict(kernel, root))
        return false;
    int count = root->smaller->equations.variables;
    for (int i = 0; i < count; i++)
        if (!fmpq_is_zero(fmpq_mat_entry(root->affine, variable, i)))
            return false;
    fmpq_set(value, fmpq_mat_entry(root->affine, variable, count));
    return true;
}

static int in_parent(taut_expression *e, const taut_term *variable, void *data)
{
    const taut_solution *root = data;
    if (variable->assignment && variable->assignment != &root->parent_solution->assignment)
        return taut_term_variable(e, variable->assignment, variable->a);
    return taut_term_variable(e, NULL,
                              variable->a + (variable->assignment ? 0 : root->first_in_parent));
}

/* The host's variables are the root if they lie in its box and solve its equations. */
static bool lies_in_parent(taut_kernel *kernel, taut_solution *root, taut_solution *parent,
                           int first)
{
    int count = root->equations.variables, terms[TAUT_MOST_VARIABLES];
    if (!taut_ball_box_overlaps(root->tight, parent->tight + first, count))
        return false;
    taut_solution_refine(parent, FLINT_MIN(taut_ball_box_bits(root->box, count), LONGEST_RELATION) +
                                     START_BITS);
    bool lies = taut_ball_box_contains(root->box, parent->tight + first, count);
    taut_expression e = {0};
    for (int i = 0; i < count; i++)
        terms[i] = root->equations.terms.at[i];
    taut_expression_rewrite(&e, &root->equations.e, terms, count, in_parent,
                            &(taut_solution){.parent_solution = parent, .first_in_parent = first});
    for (int i = 0; lies && i < count; i++)
        lies = taut_solution_sign(kernel, parent, &e, terms[i]) == 0;
    taut_expression_clear(&e);
    return lies;
}

static void find_parent(taut_kernel *kernel, taut_solution *root)
{
    taut_solution *parent = NULL;
    root->is_restricted = true;
    for (int i = 0; !parent && i < root->equations.e.terms.count; i++)
        if (root->equations.e.terms.at[i].kind == TAUT_TERM_VARIABLE)
            parent = (taut_solution *)root->equations.e.terms.at[i].assignment;
    if (!parent || parent->parameters || root->parameters)
        return;
    for (int first = 0;
         !root->parent_solution && first + root->equations.variables <= parent->equations.variables;
         first++) {
        root->first_in_parent = first;
        root->parent_solution = lies_in_parent(kernel, root, parent, first) ? parent : NULL;
    }
    root->is_restricted = root->parent_solution || !taut_should_stop();
}

void taut_solutions_find_parents(taut_kernel *kernel, const taut_expression *e)
{
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        taut_solution *root =
            term->kind == TAUT_TERM_VARIABLE ? (taut_solution *)term->assignment : NULL;
        if (root && root->rests_on_others && !root->is_restricted)
            find_parent(kernel, root);
    }
}
