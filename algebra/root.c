#include "algebra/root.h"

/* A new root is contracted until Newton's method has visibly taken hold. */
enum { GUARD_BITS = 64, DOUBLE_BITS = 56, SETTLED_BITS = 16, SETTLING_ROUNDS = 24 };

static void enclose_variable(arb_t ball, taut_solution *solution, int variable, slong precision)
{
    taut_root *root = (taut_root *)solution;
    taut_root_refine(root, precision);
    arb_set_round(ball, root->tight + variable, precision);
}

/* Where a step gains nothing, rounding is in the way, and the next has more precision. */
static void narrow(taut_root *root, taut_evaluator *it, slong bits, int rounds)
{
    int count = root->equations.variables;
    taut_pivots pivots = taut_pivots_of_all(count);
    slong guard = GUARD_BITS + FLINT_MAX(0, FLINT_MIN(taut_box_bits(root->box, count), bits)),
          known;
    while ((known = taut_box_bits(root->tight, count)) < bits && rounds-- > 0) {
        taut_box_contract(root->tight, it, &pivots,
                          FLINT_MIN(2 * FLINT_MAX(known, 0), bits) + guard);
        if (taut_box_bits(root->tight, count) <= known)
            guard += guard / 2;
    }
}

void taut_root_refine(taut_root *root, slong bits)
{
    if (taut_box_bits(root->tight, root->equations.variables) >= bits)
        return;
    taut_evaluator it;
    taut_evaluator_init(&it, &root->equations);
    narrow(root, &it, bits, INT_MAX);
    taut_evaluator_clear(&it);
}

static taut_root *allocate(int variables)
{
    taut_root *root = TAUT_NEW(taut_root, 1);
    root->solution =
        (taut_solution){TAUT_NEW(taut_ball, variables), enclose_variable, taut_sign_at_roots};
    root->equations.variables = variables;
    root->box = _arb_vec_init(2L * variables + 1);
    root->tight = root->box + variables;
    return root;
}

static void set_doubles(taut_root *root)
{
    for (int i = 0; i < root->equations.variables; i++)
        root->solution.balls[i] =
            taut_ball_rounded(arf_get_d(arb_midref(root->tight + i), ARF_RND_NEAR),
                              mag_get_d(arb_radref(root->tight + i)));
}

taut_root *taut_root_new(const taut_expression *e, const int *terms, int variables, arb_srcptr box)
{
    enum { MOST_BOX_BITS = 1 << 14 };
    taut_root *root = allocate(variables);
    taut_equations_import(&root->equations, e, terms, variables);
    _arb_vec_set(root->box, box, variables);
    taut_evaluator it;
    taut_evaluator_init(&it, &root->equations);
    taut_pivots pivots = taut_pivots_of_all(variables);
    slong bits = FLINT_MAX(0, FLINT_MIN(taut_box_bits(box, variables), MOST_BOX_BITS));
    bool proved = taut_box_certify(root->box, &it, &pivots, 2 * bits + GUARD_BITS);
    if (proved) {
        _arb_vec_set(root->tight, root->box, variables);
        bits = FLINT_MAX(bits + SETTLED_BITS, DOUBLE_BITS);
        narrow(root, &it, bits, SETTLING_ROUNDS);
        proved = taut_box_bits(root->tight, variables) >= bits;
        set_doubles(root);
    }
    taut_evaluator_clear(&it);
    if (proved)
        return root;
    taut_root_free(root);
    return NULL;
}

void taut_root_free(taut_root *root)
{
    if (!root)
        return;
    if (root->smaller)
        fmpq_mat_clear(root->affine);
    taut_root_free(root->smaller);
    _arb_vec_clear(root->box, 2L * root->equations.variables + 1);
    taut_equations_clear(&root->equations);
    free(root->solution.balls);
    free(root);
}

static int shifted(taut_expression *e, const taut_term *variable, void *first)
{
    return taut_term_variable(e, NULL, *(int *)first + variable->a);
}

taut_root *taut_root_join(taut_root *const *roots, int count)
{
    int variables = 0, first = 0;
    for (int i = 0; i < count; i++)
        variables += roots[i]->equations.variables;
    taut_root *joint = allocate(variables);
    for (int i = 0; i < count; i++) {
        const taut_equations *part = &roots[i]->equations;
        for (int j = 0; j < part->variables; j++)
            TAUT_PUSH(&joint->equations.terms, part->terms.at[j]);
        taut_expression_rewrite(&joint->equations.e, &part->e, joint->equations.terms.at + first,
                                part->variables, shifted, &first);
        _arb_vec_set(joint->box + first, roots[i]->box, part->variables);
        _arb_vec_set(joint->tight + first, roots[i]->tight, part->variables);
        first += part->variables;
    }
    set_doubles(joint);
    return joint;
}

static int bound_to(taut_expression *e, const taut_term *variable, void *solution)
{
    return taut_term_variable(e, solution, variable->a);
}

void taut_root_bind(taut_expression *bound, taut_root *root, const taut_expression *e, int *terms,
                    int count)
{
    taut_expression_rewrite(bound, e, terms, count, bound_to, &root->solution);
}
