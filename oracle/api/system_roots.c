/* The solutions of a stated system, as the library gives them. */
#include "oracle/api/system_search.h"

#include "exact/support/sort.h"
#include "oracle/base/real.h"

enum { EFFORT = 400000, EXCESS_EFFORT = 20000, BOUND_BITS = 128 };

struct taut_roots {
    taut_model model;
    taut_cell_solutions found;
    int *order; /* of the pieces */
};

static const taut_cell_piece *piece_at(const taut_roots *roots, size_t index)
{
    return index < (size_t)roots->found.pieces.count ? &roots->found.pieces.at[roots->order[index]]
                                                     : NULL;
}

static const fmpq *coordinate_of(const taut_roots *roots, int which)
{
    return which % 2 ? roots->model.ends[which / 2].y : roots->model.ends[which / 2].x;
}

typedef struct {
    const taut_roots *roots;
    taut_kernel *kernel;
} sorter;

/* Sheets of one dimension stay in the order in which they were found. */
static int by_place(void *data, int a, int b)
{
    const sorter *s = data;
    const taut_cell_piece *pieces = s->roots->found.pieces.at;
    if (pieces[a].piece.dimension > 0 || pieces[b].piece.dimension > 0)
        return pieces[a].piece.dimension - pieces[b].piece.dimension;
    int order = taut_points_order(s->kernel, &s->roots->model, &pieces[a], &pieces[b]);
    return order == TAUT_UNKNOWN_SIGN ? 0 : order;
}

taut_status taut_system_solve(taut_roots **roots, taut_context *context, const taut_system *system)
{
    TAUT_CALL(context);
    *roots = NULL;
    if (system->ends[0].corners.count == 0 || system->ends[1].corners.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "both ends of a system must be placed");
    if (system->paths.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a system needs a path");
    taut_roots *own = *roots = TAUT_NEW(taut_roots, 1);
    taut_model *model = &own->model;
    taut_model_init(model, system);
    const taut_cell_search search = {&context->kernel, model, &model->store, EFFORT, NULL};
    own->found = taut_search_cell(&search, taut_polytope_cube(&model->store, model->variables));
    own->order = TAUT_NEW(int, own->found.pieces.count + 1);
    for (int i = 0; i < own->found.pieces.count; i++)
        own->order[i] = i;
    taut_sort(own->order, own->found.pieces.count, by_place, &(sorter){own, &context->kernel});
    return TAUT_OK;
}

void taut_roots_free(taut_roots *roots)
{
    if (!roots)
        return;
    taut_cell_solutions_clear(&roots->found);
    taut_model_clear(&roots->model);
    free(roots->order);
    free(roots);
}

size_t taut_roots_count(const taut_roots *roots)
{
    return (size_t)roots->found.pieces.count;
}

size_t taut_roots_undecided(const taut_roots *roots)
{
    return roots->found.undecided;
}

/* A form, all over both a piece's box and its cell. */
static void bound(double *low, double *high, const taut_cell_piece *at, const fmpq *form)
{
    fmpq *ends = _fmpq_vec_init(4);
    arb_t ball;
    arb_init(ball);
    taut_polytope_enclose(ball, at->cell, form,
                          at->piece.dimension > 0 ? at->piece.box : at->piece.solution->tight,
                          BOUND_BITS);
    taut_ball_get_ends(ends, ends + 1, ball, ARF_PREC_EXACT);
    taut_polytope_range(ends + 2, ends + 3, at->cell, form);
    *low = nextafter(fmax(taut_rational_to_double(ends), taut_rational_to_double(ends + 2)),
                     -INFINITY);
    *high = nextafter(fmin(taut_rational_to_double(ends + 1), taut_rational_to_double(ends + 3)),
                      INFINITY);
    arb_clear(ball);
    _fmpq_vec_clear(ends, 4);
}

taut_root_facts taut_roots_at(const taut_roots *roots, size_t index)
{
    TAUT_CALL(NULL);
    const taut_cell_piece *at = piece_at(roots, index);
    taut_root_facts facts = {0};
    if (!at)
        return facts;
    facts.dimension = at->piece.dimension;
    facts.multiplicity = at->piece.multiplicity;
    for (int i = 0; i < 4; i++)
        bound(&facts.low[i], &facts.high[i], at, coordinate_of(roots, i));
    return facts;
}

taut_real *taut_roots_value(const taut_roots *roots, size_t index, taut_pair_value which)
{
    TAUT_CALL(NULL);
    const taut_cell_piece *at = piece_at(roots, index);
    if (!at || (unsigned)which > TAUT_DISTANCE)
        return NULL;
    taut_expression e = {0};
    taut_cell_writer writer = {
        .e = &e, .cell = at->cell, .assignment = &at->piece.solution->assignment};
    int term =
        which == TAUT_DISTANCE
            ? taut_link_sum_term(&writer, &roots->model.paths.at[0])
            : taut_polytope_term(&e, at->cell, coordinate_of(roots, which), writer.assignment);
    taut_real *value = TAUT_NEW(taut_real, 1);
    taut_real_set_formula(value, &e, term, taut_term_integer(&e, 1), &(fmpq){1, 1}, &(fmpq){0, 1});
    taut_cell_writer_clear(&writer);
    taut_expression_clear(&e);
    return value;
}

static int sign_at(taut_kernel *kernel, const taut_cell_piece *at, const taut_link_sum *sum)
{
    taut_expression e = {0};
    taut_cell_writer writer = {.e = &e, .cell = at->cell};
    int sign = taut_solution_sign(kernel, at->piece.solution, &e, taut_link_sum_term(&writer, sum));
    taut_cell_writer_clear(&writer);
    taut_expression_clear(&e);
    return sign;
}

/* The part of a piece's cell that lies in its box. */
static const taut_polytope *cell_of_piece(taut_form_store *store, const taut_cell_piece *at)
{
    const taut_polytope *cell = at->cell;
    for (int k = 0; k < at->cell->dimension; k++) {
        taut_form low = taut_form_zero(store), high = taut_form_zero(store);
        taut_ball_get_ends(low + TAUT_FORM_CONSTANT, high + TAUT_FORM_CONSTANT, at->piece.box + k,
                           ARF_PREC_EXACT);
        fmpq_set_si(low + at->cell->variables[k], -1, 1);
        fmpq_set_si(high + at->cell->variables[k], -1, 1);
        cell = taut_polytope_cut(store, cell, taut_form_negate(store, low));
        cell = taut_polytope_cut(store, cell, high);
    }
    return cell;
}

static bool is_analytic_on(const taut_cell_piece *at, const taut_link_sum *sum)
{
    taut_equations equations = {.variables = at->cell->dimension};
    taut_cell_writer writer = {.e = &equations.e, .cell = at->cell};
    taut_link_sum_term(&writer, sum);
    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &equations);
    bool is_analytic = at->is_analytic && taut_is_analytic(&evaluator, at->piece.box, BOUND_BITS);
    taut_evaluator_clear(&evaluator);
    taut_cell_writer_clear(&writer);
    taut_equations_clear(&equations);
    return is_analytic;
}

/* A tie about a piece's root may end at a kink. So the piece is solved again, in parts on which the
 * excess is analytic too, and it ties only if each of those does. */
static int sign_on_piece(const taut_cell_search *search, const taut_cell_piece *at)
{
    int sign = sign_at(search->kernel, at, search->watched);
    if (sign != 0 || at->piece.dimension == 0 || is_analytic_on(at, search->watched))
        return sign;
    taut_cell_solutions parts = taut_search_cell(search, cell_of_piece(search->store, at));
    sign = parts.undecided > 0 ? TAUT_UNKNOWN_SIGN : 0;
    for (int i = 0; sign != 1 && sign != -1 && i < parts.pieces.count; i++) {
        int own = sign_at(search->kernel, &parts.pieces.at[i], search->watched);
        sign = own != 0 ? own : sign;
    }
    taut_cell_solutions_clear(&parts);
    return sign;
}

static int sign_of_excess(taut_kernel *kernel, const taut_model *model, const taut_cell_piece *at,
                          const taut_xys *bends, const taut_stated_path *stated)
{
    taut_form_store store = {0};
    taut_link_sum path = taut_model_path(&store, model, bends, stated);
    taut_link_sum excess = taut_link_sum_subtract(&path, &model->paths.at[0]);
    int sign = taut_model_compare(model, &path, model->paths.count);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign =
            sign_on_piece(&(taut_cell_search){kernel, model, &store, EXCESS_EFFORT, &excess}, at);
    taut_sqrt_sum_clear(&excess.constant);
    taut_sqrt_sum_clear(&path.constant);
    taut_form_store_clear(&store);
    return sign == TAUT_UNKNOWN_SIGN ? TAUT_NO_PROOF : sign;
}

taut_status taut_roots_excess(int *sign, taut_context *context, const taut_roots *roots,
                              size_t index, const taut_xy *const *bends, size_t count,
                              const char *extra)
{
    TAUT_CALL(context);
    const taut_cell_piece *at = piece_at(roots, index);
    if (!at)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no root %zu", index);
    taut_stated_path stated;
    taut_xys xys = {0};
    taut_status status = taut_state_path(&stated, &xys, context, bends, count, extra);
    if (status == TAUT_OK)
        *sign = sign_of_excess(&context->kernel, &roots->model, at, &xys, &stated);
    fmpq_clear(&stated.extra);
    taut_xys_clear(&xys);
    return status;
}
