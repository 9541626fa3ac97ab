#include "oracle/api/system_search.h"

#include "algebra/inequalities.h"
#include "exact/support/stop.h"

enum { MOST_LIMITS = 64 };

static void clear_piece(taut_cell_piece *it)
{
    taut_solution_free(it->piece.solution);
    _arb_vec_clear(it->piece.box, it->cell->dimension + 1);
}

void taut_cell_solutions_clear(taut_cell_solutions *solver_run)
{
    for (int i = 0; i < solver_run->pieces.count; i++)
        clear_piece(&solver_run->pieces.at[i]);
    TAUT_RELEASE(&solver_run->pieces);
}

int taut_form_sign(taut_kernel *kernel, const taut_cell_piece *at, const fmpq *form)
{
    taut_expression e = {0};
    int term = taut_polytope_term(&e, at->cell, form, NULL);
    int sign = taut_solution_sign(kernel, at->piece.solution, &e, term);
    taut_expression_clear(&e);
    return sign;
}

int taut_points_order(taut_kernel *kernel, const taut_model *model, const taut_cell_piece *a,
                      const taut_cell_piece *b)
{
    taut_expression e = {0};
    uint64_t doubts = kernel->unproved_signs;
    int order = 0;
    for (int i = 0; order == 0 && i < 4; i++) {
        const fmpq *form = i % 2 ? model->ends[i / 2].y : model->ends[i / 2].x;
        int first = taut_polytope_term(&e, a->cell, form, &a->piece.solution->assignment);
        int second = taut_polytope_term(&e, b->cell, form, &b->piece.solution->assignment);
        order = taut_term_sign(kernel, &e, taut_term_subtract(&e, first, second));
    }
    order = order == 0 && kernel->unproved_signs != doubts ? TAUT_UNKNOWN_SIGN : order;
    kernel->unproved_signs = doubts;
    taut_expression_clear(&e);
    return order;
}

/* ---- Joining two cells ---- */

/* The point of a list that is the given one, or NULL. A doubt is counted. */
static const taut_cell_piece *find_point(size_t *undecided, const taut_cell_search *search,
                                         const taut_cell_solutions *list,
                                         const taut_cell_piece *point)
{
    for (int i = 0; i < list->pieces.count; i++) {
        const taut_cell_piece *other = &list->pieces.at[i];
        int order = other->piece.dimension > 0
                        ? 1
                        : taut_points_order(search->kernel, search->model, point, other);
        *undecided += order == TAUT_UNKNOWN_SIGN;
        if (order == 0)
            return other;
    }
    return NULL;
}

/* The solutions of one of two cells. Its points at which the form is zero are also the other's. */
typedef struct {
    taut_cell_solutions found;
    const fmpq *shared;
    bool *is_shared; /* by piece, as a whole */
} side;

static void mark_shared(side *it, taut_kernel *kernel)
{
    it->is_shared = TAUT_NEW(bool, it->found.pieces.count + 1);
    for (int i = 0; i < it->found.pieces.count; i++) {
        const taut_cell_piece *own = &it->found.pieces.at[i];
        int dimension = own->piece.dimension;
        int sign = dimension == 0 || own->is_analytic ? taut_form_sign(kernel, own, it->shared) : 1;
        it->found.undecided += dimension == 0 && sign == TAUT_UNKNOWN_SIGN;
        it->is_shared[i] = sign == 0;
    }
}

/* Whether some shared sheet of a side may have as many dimensions in common with a piece as that
 * has. */
static bool may_repeat(const side *other, const taut_cell_piece *own)
{
    taut_form_store store = {0};
    const taut_polytope *last = NULL;
    bool may = false;
    for (int i = 0; !may && i < other->found.pieces.count; i++) {
        const taut_cell_piece *known = &other->found.pieces.at[i];
        if (!other->is_shared[i] || known->piece.dimension == 0 || known->cell == last)
            continue;
        last = known->cell;
        const taut_polytope *common = own->cell;
        for (int j = 0; j < last->limits.count; j++)
            common = taut_polytope_cut(&store, common, last->limits.at[j]);
        may = common->dimension >= own->piece.dimension;
    }
    taut_form_store_clear(&store);
    return may;
}

/* What both cells hold is in both lists, maybe as the rim of something larger. So the second gives
 * up the sheets that it shares, and the first those that the second has only as such a rim. */
static taut_cell_solutions join(const taut_cell_search *search, side sides[2])
{
    mark_shared(&sides[0], search->kernel);
    mark_shared(&sides[1], search->kernel);
    taut_cell_solutions both = {.undecided = sides[0].found.undecided + sides[1].found.undecided};
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < sides[k].found.pieces.count; i++) {
            taut_cell_piece *own = &sides[k].found.pieces.at[i];
            bool is_kept = !sides[k].is_shared[i] ||
                           (own->piece.dimension > 0 && k == 0 && may_repeat(&sides[1], own));
            const taut_cell_piece *twin =
                k == 0 && !is_kept && own->piece.dimension == 0
                    ? find_point(&both.undecided, search, &sides[1].found, own)
                    : NULL;
            if (twin)
                own->piece.multiplicity =
                    FLINT_MAX(own->piece.multiplicity, twin->piece.multiplicity);
            if (is_kept || twin)
                TAUT_PUSH(&both.pieces, *own);
            else
                clear_piece(own);
        }
        TAUT_RELEASE(&sides[k].found.pieces);
        free(sides[k].is_shared);
    }
    return both;
}

/* ---- A cell that needs no more cuts ---- */

typedef struct {
    taut_cell_solutions found;
    TAUT_ARRAY(arb_struct) boxes; /* in which each is alone */
} kink_points;

static bool is_cone_of_earlier_tie(const taut_model *model, int tie, taut_link link)
{
    for (int i = 0; i < tie; i++)
        for (int j = 0; j < model->ties.at[i].count; j++)
            if (model->ties.at[i].links[j].x == link.x)
                return true;
    return false;
}

/* The isolated solutions at which a link vanishes. The rest is left to the solver. */
static void add_kink_points(kink_points *points, const taut_cell_search *search,
                            const taut_polytope *cell, taut_link link)
{
    const taut_polytope *kink = taut_polytope_slice(
        search->store, taut_polytope_slice(search->store, cell, link.x), link.y);
    taut_cell_solutions found = taut_search_cell(search, kink);
    for (int i = 0; i < found.pieces.count; i++) {
        taut_cell_piece *point = &found.pieces.at[i];
        arb_ptr box = _arb_vec_init(cell->dimension);
        if (point->piece.dimension == 0 &&
            !find_point(&points->found.undecided, search, &points->found, point) &&
            taut_isolate_at_kink(box, search, cell, point)) {
            TAUT_PUSH(&points->found.pieces, *point);
            for (int k = 0; k < cell->dimension; k++) {
                TAUT_PUSH(&points->boxes, box[k]);
                arb_init(box + k);
            }
        } else {
            clear_piece(point);
        }
        _arb_vec_clear(box, cell->dimension);
    }
    TAUT_RELEASE(&found.pieces);
}

/* An equation that is always true makes the solver keep its sheets clear of all kinks. */
static void set_equations(taut_equations *equations, const taut_cell_search *search,
                          const taut_polytope *cell)
{
    const taut_model *model = search->model;
    taut_cell_writer writer = {.e = &equations->e, .cell = cell};
    taut_form factors[2];
    for (int i = 0; i < model->lines.count; i++)
        if (taut_alignment_factors(factors, search->store, cell, model->lines.at[i]) == 0)
            TAUT_PUSH(&equations->terms, taut_alignment_term(&writer, model->lines.at[i]));
    for (int i = 0; i < model->ties.count; i++)
        TAUT_PUSH(&equations->terms, taut_link_sum_term(&writer, &model->ties.at[i]));
    if (search->watched) {
        int term = taut_link_sum_term(&writer, search->watched);
        TAUT_PUSH(&equations->terms,
                  taut_term_multiply(&equations->e, term, taut_term_integer(&equations->e, 0)));
    }
    taut_cell_writer_clear(&writer);
}

/* The cell's bounding box, and a box about its centroid that is far smaller than the cell is thin.
 */
static void set_boxes(arb_ptr region, arb_ptr inner, const taut_cell_search *search,
                      const taut_polytope *cell)
{
    taut_form numbers = taut_form_zero(search->store), centroid = numbers + 2;
    slong bits = 0;
    for (int k = 0; k < cell->dimension; k++) {
        taut_form variable = taut_form_zero(search->store);
        fmpq_one(variable + cell->variables[k]);
        taut_polytope_range(numbers, numbers + 1, cell, variable);
        taut_ball_set_ends(region + k, numbers, numbers + 1);
        fmpq_zero(centroid);
        for (int i = 0; i < cell->vertices.count; i++) {
            fmpq_add(centroid, centroid, cell->vertices.at[i] + cell->variables[k]);
            bits =
                FLINT_MAX(bits, (slong)fmpq_height_bits(cell->vertices.at[i] + cell->variables[k]));
        }
        fmpq_div_fmpz(centroid, centroid, &(fmpz){cell->vertices.count});
        taut_ball_set_ends(inner + k, centroid, centroid);
    }
    for (int k = 0; k < cell->dimension; k++)
        mag_set_ui_2exp_si(arb_radref(inner + k), 1, -2 * bits - 8);
}

static taut_cell_solutions solve_in(const taut_cell_search *search, const taut_polytope *cell)
{
    int count = cell->dimension;
    const taut_model *model = search->model;
    taut_equations equations = {.variables = count}, limits = {.variables = count};
    for (int j = 0; j < cell->limits.count; j++)
        if (taut_polytope_may_be_facet(cell, cell->limits.at[j]))
            TAUT_PUSH(&limits.terms, taut_polytope_term(&limits.e, cell, cell->limits.at[j], NULL));
    if (limits.terms.count > MOST_LIMITS) {
        taut_equations_clear(&limits);
        return (taut_cell_solutions){.undecided = 1};
    }
    kink_points points = {0};
    for (int i = 0; i < model->ties.count; i++)
        for (int j = 0; j < model->ties.at[i].count; j++)
            if (!taut_link_factor(cell, model->ties.at[i].links[j]) &&
                !is_cone_of_earlier_tie(model, i, model->ties.at[i].links[j]))
                add_kink_points(&points, search, cell, model->ties.at[i].links[j]);
    set_equations(&equations, search, cell);
    arb_ptr region = _arb_vec_init(2L * count + 1), inner = region + count;
    set_boxes(region, inner, search, cell);
    taut_solver_run found = {.effort = search->effort};
    taut_solve_product(
        &found, search->kernel, &equations,
        &(taut_inequalities){&limits, inner, points.boxes.at, points.found.pieces.count}, region);

    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &equations);
    for (int i = 0; i < found.solution_boxes.count; i++) {
        taut_solution_box piece = found.solution_boxes.at[i];
        bool is_analytic =
            piece.dimension > 0 &&
            taut_is_analytic(&evaluator, piece.box,
                             2 * FLINT_MAX(taut_ball_box_bits(piece.box, count), 0) + FLINT_BITS);
        TAUT_PUSH(&points.found.pieces, (taut_cell_piece){cell, piece, is_analytic});
    }
    found.solution_boxes.count = 0;
    points.found.undecided += (size_t)found.undecided.count;
    taut_evaluator_clear(&evaluator);
    taut_solver_run_clear(&found);
    for (int i = 0; i < points.boxes.count; i++)
        arb_clear(&points.boxes.at[i]);
    TAUT_RELEASE(&points.boxes);
    _arb_vec_clear(region, 2L * count + 1);
    taut_equations_clear(&equations);
    taut_equations_clear(&limits);
    return points.found;
}

/* ---- Cutting ---- */

static bool vanishes_on(const taut_polytope *cell, const fmpq *form)
{
    return !taut_polytope_has_sign(cell, form, 1) && !taut_polytope_has_sign(cell, form, -1);
}

/* A form l that changes its sign in the cell, where a link has the length c |l|; or NULL. */
static taut_form find_crease(const taut_polytope *cell, const taut_link_sum *sum)
{
    for (int i = 0; sum && i < sum->count; i++) {
        taut_form factor = taut_link_factor(cell, sum->links[i]);
        if (factor && taut_polytope_has_sign(cell, factor, 1) &&
            taut_polytope_has_sign(cell, factor, -1))
            return factor;
    }
    return NULL;
}

static taut_cell_solutions search_both(const taut_cell_search *search, const taut_polytope *first,
                                       const fmpq *first_shared, const taut_polytope *second,
                                       const fmpq *second_shared)
{
    side sides[2] = {{.found = taut_search_cell(search, first), .shared = first_shared}};
    sides[1] = (side){.found = taut_search_cell(search, second), .shared = second_shared};
    return join(search, sides);
}

taut_cell_solutions taut_search_cell(const taut_cell_search *search, const taut_polytope *cell)
{
    const taut_model *model = search->model;
    taut_form_store *store = search->store;
    if (cell->dimension < 0 || taut_should_stop())
        return (taut_cell_solutions){.undecided = cell->dimension >= 0};
    for (int i = 0; i < model->lines.count; i++) {
        taut_form factors[2];
        int count = taut_alignment_factors(factors, store, cell, model->lines.at[i]);
        if (count == 1 && !vanishes_on(cell, factors[0]))
            return taut_search_cell(search, taut_polytope_slice(store, cell, factors[0]));
        if (count == 2)
            return search_both(search, taut_polytope_slice(store, cell, factors[0]), factors[1],
                               taut_polytope_slice(store, cell, factors[1]), factors[0]);
    }
    taut_form crease = find_crease(cell, search->watched);
    for (int i = 0; !crease && i < model->ties.count; i++)
        crease = find_crease(cell, &model->ties.at[i]);
    if (!crease)
        return solve_in(search, cell);
    return search_both(search, taut_polytope_cut(store, cell, crease), crease,
                       taut_polytope_cut(store, cell, taut_form_negate(store, crease)), crease);
}
