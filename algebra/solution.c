#include "algebra/solution.h"

#include "exact/support/stop.h"

/* A new root is contracted until Newton's method has visibly taken hold. */
enum { GUARD_BITS = 64, DOUBLE_BITS = 56, SETTLED_BITS = 16, SETTLING_ROUNDS = 24 };

static void enclose_variable(arb_t ball, taut_assignment *assignment, int variable, slong precision)
{
    taut_solution *root = (taut_solution *)assignment;
    taut_solution_refine(root, precision);
    arb_set_round(ball, root->tight + variable, precision);
}

/* Where a step gains nothing, rounding is in the way, and the next has more precision. */
static void narrow(taut_solution *root, taut_evaluator *it, slong bits, int rounds)
{
    int count = root->equations.variables;
    taut_pivots pivots = taut_pivots_of_all(count);
    slong guard = GUARD_BITS + FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(root->box, count), bits)),
          known;
    while ((known = taut_ball_box_bits(root->tight, count)) < bits && rounds-- > 0 &&
           !(it->may_stop && taut_should_stop())) {
        if (root->bracket) {
            taut_bracket_narrow(root, it);
            continue;
        }
        taut_ball_box_contract(root->tight, it, &pivots,
                               FLINT_MIN(2 * FLINT_MAX(known, 0), bits) + guard);
        if (taut_ball_box_bits(root->tight, count) <= known)
            guard += guard / 2;
    }
}

static bool refine(taut_solution *root, slong bits, bool may_stop)
{
    if (taut_ball_box_bits(root->tight, root->equations.variables) >= bits)
        return true;
    taut_root_certify(root);
    taut_evaluator it;
    taut_evaluator_init(&it, &root->equations);
    it.may_stop = may_stop;
    narrow(root, &it, bits, INT_MAX);
    taut_evaluator_clear(&it);
    return taut_ball_box_bits(root->tight, root->equations.variables) >= bits;
}

void taut_solution_refine(taut_solution *root, slong bits)
{
    refine(root, bits, false);
}

bool taut_root_try_refine(taut_solution *root, slong bits)
{
    return refine(root, bits, true);
}

static taut_solution *allocate(int variables)
{
    taut_solution *root = TAUT_NEW(taut_solution, 1);
    root->assignment =
        (taut_assignment){TAUT_NEW(taut_ball, variables), enclose_variable, taut_sign_at_solutions};
    root->equations.variables = variables;
    root->box = _arb_vec_init(2L * variables + 1);
    root->tight = root->box + variables;
    return root;
}

static void set_doubles(taut_solution *root)
{
    for (int i = 0; i < root->equations.variables; i++)
        root->assignment.balls[i] = taut_ball_of(root->tight + i);
}

taut_solution *taut_solution_new(const taut_expression *e, const int *terms, int variables,
                                 arb_srcptr box)
{
    enum { MOST_BOX_BITS = 1 << 14 };
    taut_solution *root = allocate(variables);
    taut_equations_import(&root->equations, e, terms, variables);
    _arb_vec_set(root->box, box, variables);
    for (int i = 0; i < root->equations.e.terms.count; i++) {
        const taut_term *term = &root->equations.e.terms.at[i];
        root->rests_on_others |= term->kind == TAUT_TERM_VARIABLE && term->assignment;
    }
    taut_evaluator it;
    taut_evaluator_init(&it, &root->equations);
    taut_pivots pivots = taut_pivots_of_all(variables);
    slong bits = FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(box, variables), MOST_BOX_BITS));
    bool proved = taut_ball_box_certify(root->box, &it, &pivots, 2 * bits + GUARD_BITS);
    if (proved) {
        _arb_vec_set(root->tight, root->box, variables);
        bits = FLINT_MAX(bits + SETTLED_BITS, DOUBLE_BITS);
        narrow(root, &it, bits, SETTLING_ROUNDS);
        proved = taut_ball_box_bits(root->tight, variables) >= bits;
        set_doubles(root);
    }
    taut_evaluator_clear(&it);
    if (proved)
        return root;
    taut_solution_free(root);
    return NULL;
}

taut_solution *taut_root_between(const taut_equations *equation, const fmpq_t low,
                                 const fmpq_t high)
{
    taut_solution *root = allocate(1);
    taut_equations_import(&root->equations, &equation->e, equation->terms.at, 1);
    root->bracket = taut_bracket_new(low, high);
    taut_ball_set_ends(root->tight, low, high);
    set_doubles(root);
    taut_root_certify(root);
    return root;
}

void taut_solution_free(taut_solution *root)
{
    if (!root)
        return;
    if (root->smaller)
        fmpq_mat_clear(root->affine);
    taut_solution_free(root->smaller);
    taut_bracket_free(root->bracket);
    _arb_vec_clear(root->box, 2L * root->equations.variables + 1);
    taut_equations_clear(&root->equations);
    free(root->assignment.balls);
    free(root);
}

taut_solution *taut_solution_copy(const taut_solution *root)
{
    int count = root->equations.variables;
    taut_solution *copy = allocate(count);
    taut_equations_import(&copy->equations, &root->equations.e, root->equations.terms.at, count);
    _arb_vec_set(copy->box, root->box, 2L * count);
    copy->parameters = root->parameters;
    copy->rests_on_others = root->rests_on_others;
    set_doubles(copy);
    return copy;
}

typedef struct {
    TAUT_ARRAY(taut_solution *) roots;
    int variables;
    bool is_stopped;
    taut_assignment *owner; /* of the free variables that are met */
} gathering;

/* Numbers the variables of each root in turn. */
static int gather(taut_expression *e, const taut_term *variable, void *data)
{
    gathering *g = data;
    taut_assignment *assignment = variable->assignment ? variable->assignment : g->owner;
    int first = 0, i = 0;
    for (taut_solution *root = (taut_solution *)assignment; root->parent_solution;
         root = root->parent_solution) {
        first += root->first_in_parent;
        assignment = &root->parent_solution->assignment;
    }
    for (; i < g->roots.count && &g->roots.at[i]->assignment != assignment; i++)
        first += g->roots.at[i]->equations.variables;
    if (i == g->roots.count) {
        TAUT_PUSH(&g->roots, (taut_solution *)assignment);
        g->variables += g->roots.at[i]->equations.variables;
        g->is_stopped |= !taut_root_certify(g->roots.at[i]);
    }
    return taut_term_variable(e, NULL, first + variable->a);
}

/* The equations that set parameters stay last. */
static taut_solution *join_gathered(gathering *g)
{
    taut_equations all = {0};
    taut_ints settings = {0};
    for (int i = 0; i < g->roots.count; i++) {
        const taut_solution *part = g->roots.at[i];
        int count = part->equations.variables, terms[TAUT_MOST_VARIABLES];
        for (int j = 0; j < count; j++)
            terms[j] = part->equations.terms.at[j];
        g->owner = &g->roots.at[i]->assignment;
        taut_expression_rewrite(&all.e, &part->equations.e, terms, count, gather, g);
        int free_from = count - __builtin_popcount(part->parameters);
        for (int j = 0; j < count; j++) {
            taut_ints *list = j < free_from ? &all.terms : &settings;
            TAUT_PUSH(list, terms[j]);
        }
    }
    while (settings.count > 0)
        TAUT_PUSH(&all.terms, TAUT_POP(&settings));
    TAUT_RELEASE(&settings);
    if (g->variables > TAUT_MOST_VARIABLES || g->is_stopped) {
        taut_equations_clear(&all);
        return NULL;
    }
    taut_solution *joint = allocate(g->variables);
    all.variables = g->variables;
    joint->equations = all;
    for (int i = 0, first = 0; i < g->roots.count; first += g->roots.at[i++]->equations.variables) {
        const taut_solution *part = g->roots.at[i];
        _arb_vec_set(joint->box + first, part->box, part->equations.variables);
        _arb_vec_set(joint->tight + first, part->tight, part->equations.variables);
        joint->parameters |= part->parameters << first;
    }
    set_doubles(joint);
    return joint;
}

taut_solution *taut_solution_join(bool *is_new, taut_expression *out, const taut_expression *e,
                                  int *term)
{
    gathering g = {0};
    taut_expression_rewrite(out, e, term, 1, gather, &g);
    *is_new = g.is_stopped || g.roots.count != 1 || g.roots.at[0]->rests_on_others;
    taut_solution *joint = *is_new ? join_gathered(&g) : g.roots.at[0];
    TAUT_RELEASE(&g.roots);
    return joint;
}

static int bound_to(taut_expression *e, const taut_term *variable, void *assignment)
{
    return taut_term_variable(e, variable->assignment ? variable->assignment : assignment,
                              variable->a);
}

void taut_solution_bind(taut_expression *bound, taut_solution *root, const taut_expression *e,
                        int *terms, int count)
{
    taut_expression_rewrite(bound, e, terms, count, bound_to, &root->assignment);
}
