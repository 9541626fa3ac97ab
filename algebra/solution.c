#include "algebra/solution.h"

#include "exact/support/stop.h"

/* A new solution is contracted until it has gained CONVERGED_BITS, and has DOUBLE_BITS at least. */
enum { GUARD_BITS = 64, DOUBLE_BITS = 56, CONVERGED_BITS = 16, CONVERGENCE_ROUNDS = 24 };

static void enclose_variable(arb_t ball, taut_assignment *assignment, int variable, slong precision)
{
    taut_solution *solution = (taut_solution *)assignment;
    taut_solution_refine(solution, precision);
    arb_set_round(ball, solution->tight + variable, precision);
}

/* A step that gains nothing is limited by rounding, so the next has more precision. */
static void narrow(taut_solution *solution, taut_evaluator *it, slong bits, int rounds)
{
    int count = solution->equations.variables;
    taut_pivots pivots = taut_pivots_of_all(count);
    slong guard =
              GUARD_BITS + FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(solution->box, count), bits)),
          known;
    while ((known = taut_ball_box_bits(solution->tight, count)) < bits && rounds-- > 0 &&
           !(it->may_stop && taut_should_stop())) {
        if (solution->bracket) {
            taut_bracket_narrow(solution, it);
            continue;
        }
        taut_ball_box_contract(solution->tight, it, &pivots,
                               FLINT_MIN(2 * FLINT_MAX(known, 0), bits) + guard);
        if (taut_ball_box_bits(solution->tight, count) <= known)
            guard += guard / 2;
    }
}

static bool refine(taut_solution *solution, slong bits, bool may_stop)
{
    if (taut_ball_box_bits(solution->tight, solution->equations.variables) >= bits)
        return true;
    taut_solution_certify(solution);
    taut_evaluator it;
    taut_evaluator_init(&it, &solution->equations);
    it.may_stop = may_stop;
    narrow(solution, &it, bits, INT_MAX);
    taut_evaluator_clear(&it);
    return taut_ball_box_bits(solution->tight, solution->equations.variables) >= bits;
}

void taut_solution_refine(taut_solution *solution, slong bits)
{
    refine(solution, bits, false);
}

bool taut_solution_try_refine(taut_solution *solution, slong bits)
{
    return refine(solution, bits, true);
}

static taut_solution *allocate(int variables)
{
    taut_solution *solution = TAUT_NEW(taut_solution, 1);
    solution->assignment =
        (taut_assignment){TAUT_NEW(taut_ball, variables), enclose_variable, taut_sign_at_solutions};
    solution->equations.variables = variables;
    solution->box = _arb_vec_init(2L * variables + 1);
    solution->tight = solution->box + variables;
    return solution;
}

static void set_doubles(taut_solution *solution)
{
    for (int i = 0; i < solution->equations.variables; i++)
        solution->assignment.balls[i] = taut_ball_of(solution->tight + i);
}

taut_solution *taut_solution_new(const taut_expression *e, const int *terms, int variables,
                                 arb_srcptr box)
{
    enum { BITS_OF_POINT = 1 << 14, MOST_BOX_BITS = 1 << 24 }; /* a narrower box is a point */
    taut_solution *solution = allocate(variables);
    taut_equations_import(&solution->equations, e, terms, variables);
    _arb_vec_set(solution->box, box, variables);
    for (int i = 0; i < solution->equations.e.terms.count; i++) {
        const taut_term *term = &solution->equations.e.terms.at[i];
        solution->depends_on_others |= term->kind == TAUT_TERM_VARIABLE && term->assignment;
    }
    taut_evaluator it;
    taut_evaluator_init(&it, &solution->equations);
    taut_pivots pivots = taut_pivots_of_all(variables);
    slong bits = FLINT_MAX(0, taut_ball_box_bits(box, variables));
    bits = bits > MOST_BOX_BITS ? BITS_OF_POINT : bits;
    bool proved = taut_ball_box_certify(solution->box, &it, &pivots, 2 * bits + GUARD_BITS);
    if (proved) {
        _arb_vec_set(solution->tight, solution->box, variables);
        bits = FLINT_MAX(bits + CONVERGED_BITS, DOUBLE_BITS);
        narrow(solution, &it, bits, CONVERGENCE_ROUNDS);
        proved = taut_ball_box_bits(solution->tight, variables) >= bits;
        set_doubles(solution);
    }
    taut_evaluator_clear(&it);
    if (proved)
        return solution;
    taut_solution_free(solution);
    return NULL;
}

taut_solution *taut_solution_between(const taut_equations *equation, const fmpq_t low,
                                     const fmpq_t high)
{
    taut_solution *solution = allocate(1);
    taut_equations_import(&solution->equations, &equation->e, equation->terms.at, 1);
    solution->bracket = taut_bracket_new(low, high);
    taut_ball_set_ends(solution->tight, low, high);
    set_doubles(solution);
    taut_solution_certify(solution);
    return solution;
}

void taut_solution_free(taut_solution *solution)
{
    if (!solution)
        return;
    if (solution->restricted)
        fmpq_mat_clear(solution->affine);
    taut_solution_free(solution->restricted);
    taut_bracket_free(solution->bracket);
    _arb_vec_clear(solution->box, 2L * solution->equations.variables + 1);
    taut_equations_clear(&solution->equations);
    free(solution->assignment.balls);
    free(solution);
}

taut_solution *taut_solution_copy(const taut_solution *solution)
{
    int count = solution->equations.variables;
    taut_solution *copy = allocate(count);
    taut_equations_import(&copy->equations, &solution->equations.e, solution->equations.terms.at,
                          count);
    _arb_vec_set(copy->box, solution->box, 2L * count);
    copy->parameters = solution->parameters;
    copy->depends_on_others = solution->depends_on_others;
    set_doubles(copy);
    return copy;
}

typedef struct {
    TAUT_ARRAY(taut_solution *) solutions;
    int variables;
    bool is_stopped;
    taut_assignment *owner; /* of the free variables that are met */
} gathering;

/* Numbers the variables of each solution in turn. */
static int gather(taut_expression *e, const taut_term *variable, void *data)
{
    gathering *g = data;
    taut_assignment *assignment = variable->assignment ? variable->assignment : g->owner;
    int first = 0, i = 0;
    for (taut_solution *solution = (taut_solution *)assignment; solution->parent_solution;
         solution = solution->parent_solution) {
        first += solution->first_in_parent;
        assignment = &solution->parent_solution->assignment;
    }
    for (; i < g->solutions.count && &g->solutions.at[i]->assignment != assignment; i++)
        first += g->solutions.at[i]->equations.variables;
    if (i == g->solutions.count) {
        TAUT_PUSH(&g->solutions, (taut_solution *)assignment);
        g->variables += g->solutions.at[i]->equations.variables;
        g->is_stopped |= !taut_solution_certify(g->solutions.at[i]);
    }
    return taut_term_variable(e, NULL, first + variable->a);
}

/* The equations that fix parameters stay last. */
static taut_solution *join_gathered(gathering *g)
{
    taut_equations all = {0};
    taut_ints fixing = {0};
    for (int i = 0; i < g->solutions.count; i++) {
        const taut_solution *member = g->solutions.at[i];
        int count = member->equations.variables, terms[TAUT_MOST_VARIABLES];
        for (int j = 0; j < count; j++)
            terms[j] = member->equations.terms.at[j];
        g->owner = &g->solutions.at[i]->assignment;
        taut_expression_rewrite(&all.e, &member->equations.e, terms, count, gather, g);
        int free_from = count - __builtin_popcount(member->parameters);
        for (int j = 0; j < count; j++) {
            taut_ints *list = j < free_from ? &all.terms : &fixing;
            TAUT_PUSH(list, terms[j]);
        }
    }
    while (fixing.count > 0)
        TAUT_PUSH(&all.terms, TAUT_POP(&fixing));
    TAUT_RELEASE(&fixing);
    if (g->variables > TAUT_MOST_VARIABLES || g->is_stopped) {
        taut_equations_clear(&all);
        return NULL;
    }
    taut_solution *joint = allocate(g->variables);
    all.variables = g->variables;
    joint->equations = all;
    for (int i = 0, first = 0; i < g->solutions.count;
         first += g->solutions.at[i++]->equations.variables) {
        const taut_solution *member = g->solutions.at[i];
        _arb_vec_set(joint->box + first, member->box, member->equations.variables);
        _arb_vec_set(joint->tight + first, member->tight, member->equations.variables);
        joint->parameters |= member->parameters << first;
    }
    set_doubles(joint);
    return joint;
}

taut_solution *taut_solution_join(bool *is_new, taut_expression *out, const taut_expression *e,
                                  int *term)
{
    gathering g = {0};
    taut_expression_rewrite(out, e, term, 1, gather, &g);
    *is_new = g.is_stopped || g.solutions.count != 1 || g.solutions.at[0]->depends_on_others;
    taut_solution *joint = *is_new ? join_gathered(&g) : g.solutions.at[0];
    TAUT_RELEASE(&g.solutions);
    return joint;
}

static int bound_to(taut_expression *e, const taut_term *variable, void *assignment)
{
    return taut_term_variable(e, variable->assignment ? variable->assignment : assignment,
                              variable->a);
}

void taut_solution_bind(taut_expression *bound, taut_solution *solution, const taut_expression *e,
                        int *terms, int count)
{
    taut_expression_rewrite(bound, e, terms, count, bound_to, &solution->assignment);
}
