#include "algebra/root.h"

#include "exact/support/stop.h"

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
    while ((known = taut_box_bits(root->tight, count)) < bits && rounds-- > 0 &&
           !(it->may_stop && taut_should_stop())) {
        if (root->bracket) {
            taut_bracket_narrow(root, it);
            continue;
        }
        taut_box_contract(root->tight, it, &pivots,
                          FLINT_MIN(2 * FLINT_MAX(known, 0), bits) + guard);
        if (taut_box_bits(root->tight, count) <= known)
            guard += guard / 2;
    }
}

static bool refine(taut_root *root, slong bits, bool may_stop)
{
    if (taut_box_bits(root->tight, root->equations.variables) >= bits)
        return true;
    taut_root_certify(root);
    taut_evaluator it;
    taut_evaluator_init(&it, &root->equations);
    it.may_stop = may_stop;
    narrow(root, &it, bits, INT_MAX);
    taut_evaluator_clear(&it);
    return taut_box_bits(root->tight, root->equations.variables) >= bits;
}

void taut_root_refine(taut_root *root, slong bits)
{
    refine(root, bits, false);
}

bool taut_root_try_refine(taut_root *root, slong bits)
{
    return refine(root, bits, true);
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
        root->solution.balls[i] = taut_ball_of(root->tight + i);
}

taut_root *taut_root_new(const taut_expression *e, const int *terms, int variables, arb_srcptr box)
{
    enum { MOST_BOX_BITS = 1 << 14 };
    taut_root *root = allocate(variables);
    taut_equations_import(&root->equations, e, terms, variables);
    _arb_vec_set(root->box, box, variables);
    for (int i = 0; i < root->equations.e.terms.count; i++) {
        const taut_term *term = &root->equations.e.terms.at[i];
        root->rests_on_others |= term->kind == TAUT_TERM_VARIABLE && term->solution;
    }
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

taut_root *taut_root_between(const taut_equations *equation, const fmpq_t low, const fmpq_t high)
{
    taut_root *root = allocate(1);
    taut_equations_import(&root->equations, &equation->e, equation->terms.at, 1);
    root->bracket = taut_bracket_new(low, high);
    taut_ball_set_ends(root->tight, low, high);
    set_doubles(root);
    taut_root_certify(root);
    return root;
}

void taut_root_free(taut_root *root)
{
    if (!root)
        return;
    if (root->smaller)
        fmpq_mat_clear(root->affine);
    taut_root_free(root->smaller);
    taut_bracket_free(root->bracket);
    _arb_vec_clear(root->box, 2L * root->equations.variables + 1);
    taut_equations_clear(&root->equations);
    free(root->solution.balls);
    free(root);
}

taut_root *taut_root_copy(const taut_root *root)
{
    int count = root->equations.variables;
    taut_root *copy = allocate(count);
    taut_equations_import(&copy->equations, &root->equations.e, root->equations.terms.at, count);
    _arb_vec_set(copy->box, root->box, 2L * count);
    copy->parameters = root->parameters;
    copy->rests_on_others = root->rests_on_others;
    set_doubles(copy);
    return copy;
}

typedef struct {
    TAUT_ARRAY(taut_root *) roots;
    int variables;
    bool is_stopped;
    taut_solution *owner; /* of the free variables that are met */
} gathering;

/* Numbers the variables of each root in turn. */
static int gather(taut_expression *e, const taut_term *variable, void *data)
{
    gathering *g = data;
    taut_solution *solution = variable->solution ? variable->solution : g->owner;
    int first = 0, i = 0;
    for (taut_root *root = (taut_root *)solution; root->host; root = root->host) {
        first += root->first_in_host;
        solution = &root->host->solution;
    }
    for (; i < g->roots.count && &g->roots.at[i]->solution != solution; i++)
        first += g->roots.at[i]->equations.variables;
    if (i == g->roots.count) {
        TAUT_PUSH(&g->roots, (taut_root *)solution);
        g->variables += g->roots.at[i]->equations.variables;
        g->is_stopped |= !taut_root_certify(g->roots.at[i]);
    }
    return taut_term_variable(e, NULL, first + variable->a);
}

/* The equations that set parameters stay last. */
static taut_root *join_gathered(gathering *g)
{
    taut_equations all = {0};
    taut_ints settings = {0};
    for (int i = 0; i < g->roots.count; i++) {
        const taut_root *part = g->roots.at[i];
        int count = part->equations.variables, terms[TAUT_MOST_VARIABLES];
        for (int j = 0; j < count; j++)
            terms[j] = part->equations.terms.at[j];
        g->owner = &g->roots.at[i]->solution;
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
    taut_root *joint = allocate(g->variables);
    all.variables = g->variables;
    joint->equations = all;
    for (int i = 0, first = 0; i < g->roots.count; first += g->roots.at[i++]->equations.variables) {
        const taut_root *part = g->roots.at[i];
        _arb_vec_set(joint->box + first, part->box, part->equations.variables);
        _arb_vec_set(joint->tight + first, part->tight, part->equations.variables);
        joint->parameters |= part->parameters << first;
    }
    set_doubles(joint);
    return joint;
}

taut_root *taut_root_join(bool *is_new, taut_expression *out, const taut_expression *e, int *term)
{
    gathering g = {0};
    taut_expression_rewrite(out, e, term, 1, gather, &g);
    *is_new = g.is_stopped || g.roots.count != 1 || g.roots.at[0]->rests_on_others;
    taut_root *joint = *is_new ? join_gathered(&g) : g.roots.at[0];
    TAUT_RELEASE(&g.roots);
    return joint;
}

static int bound_to(taut_expression *e, const taut_term *variable, void *solution)
{
    return taut_term_variable(e, variable->solution ? variable->solution : solution, variable->a);
}

void taut_root_bind(taut_expression *bound, taut_root *root, const taut_expression *e, int *terms,
                    int count)
{
    taut_expression_rewrite(bound, e, terms, count, bound_to, &root->solution);
}
