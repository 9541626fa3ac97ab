/* A solution p at which links vanish that are cones, not creases.
 *
 * Such a link is exactly |A v| at p + v. The rest of an equation is smooth, so by the mean value
 * theorem f(p + v) lies in J(X) v + sum +-|A v| for a box X about p. That is homogeneous in v. So p
 * is alone in X if, for each v on the surface of the unit cube, some such sum excludes zero or v
 * leaves the cell. */
#include "oracle/api/system_search.h"

#include "exact/support/stop.h"

enum { PRECISION = 128, FIRST_BITS = 4, LAST_BITS = 256, MOST_HALVINGS = 40, EFFORT = 20000 };

typedef struct {
    const taut_polytope *cell;
    taut_form_store store;
    taut_equations smooth;
    taut_evaluator evaluator;
    TAUT_ARRAY(taut_link_sum) cones; /* of each tie; the forms are restricted to the cell */
    taut_forms limits;               /* those that are zero at p, likewise */
    int effort, halvings;
} cone;

static void enclose_rise(arb_t rise, const fmpq *restricted, arb_srcptr v, int count)
{
    arb_t factor;
    arb_init(factor);
    arb_zero(rise);
    for (int k = 0; k < count; k++) {
        arb_set_fmpq(factor, restricted + k, PRECISION);
        arb_addmul(rise, factor, v + k, PRECISION);
    }
    arb_clear(factor);
}

static bool excludes(const cone *c, arb_srcptr v)
{
    int count = c->cell->dimension;
    arb_ptr sum = _arb_vec_init(3), x = sum + 1, y = sum + 2;
    bool excluded = false;
    for (int j = 0; !excluded && j < c->limits.count; j++) {
        enclose_rise(sum, c->limits.at[j], v, count);
        excluded = arb_is_negative(sum);
    }
    for (int row = 0; !excluded && row < c->smooth.terms.count; row++) {
        arb_dot(sum, NULL, 0, arb_mat_entry(c->evaluator.jacobian, row, 0), 1, v, 1, count,
                PRECISION);
        for (int i = 0; row < c->cones.count && i < c->cones.at[row].count; i++) {
            enclose_rise(x, c->cones.at[row].links[i].x, v, count);
            enclose_rise(y, c->cones.at[row].links[i].y, v, count);
            arb_hypot(x, x, y, PRECISION);
            arb_addmul_si(sum, x, c->cones.at[row].signs[i], PRECISION);
        }
        excluded = !arb_contains_zero(sum);
    }
    _arb_vec_clear(sum, 3);
    return excluded;
}

static bool excludes_all(cone *c, arb_srcptr v)
{
    int count = c->cell->dimension, widest = 0;
    if (excludes(c, v))
        return true;
    if (c->effort-- <= 0 || taut_ball_box_bits(v, count) > c->halvings || taut_should_stop())
        return false;
    for (int k = 1; k < count; k++)
        widest = mag_cmp(arb_radref(v + k), arb_radref(v + widest)) > 0 ? k : widest;
    arb_ptr half = _arb_vec_init(count + 1), step = half + count;
    bool excluded = true;
    for (int side = -1; excluded && side <= 1; side += 2) {
        _arb_vec_set(half, v, count);
        mag_mul_2exp_si(arb_radref(half + widest), arb_radref(v + widest), -1);
        arf_set_mag(arb_midref(step), arb_radref(half + widest));
        arb_addmul_si(half + widest, step, side, PRECISION);
        excluded = excludes_all(c, half);
    }
    _arb_vec_clear(half, count + 1);
    return excluded;
}

static bool is_alone(cone *c, arb_srcptr box, slong bits)
{
    int count = c->cell->dimension;
    taut_evaluate(&c->evaluator, box, true, PRECISION + bits);
    c->effort = EFFORT;
    c->halvings = (int)FLINT_MIN(bits + 2, MOST_HALVINGS);
    arb_ptr v = _arb_vec_init(count);
    bool alone = true;
    for (int face = 0; alone && face < 2 * count; face++) {
        for (int k = 0; k < count; k++)
            arb_zero_pm_one(v + k);
        arb_set_si(v + face / 2, face % 2 ? 1 : -1);
        alone = excludes_all(c, v);
    }
    _arb_vec_clear(v, count);
    return alone;
}

/* A link that is not proved to vanish stays with the smooth part, whose slopes are then infinite.
 */
static void add_tie(cone *c, taut_cell_writer *writer, taut_kernel *kernel,
                    const taut_cell_piece *point, const taut_link_sum *tie)
{
    taut_link_sum smooth = {0}, cones = {0};
    for (int i = 0; i < tie->count; i++) {
        taut_link link = tie->links[i];
        bool vanishes = taut_form_sign(kernel, point, link.x) == 0 &&
                        taut_form_sign(kernel, point, link.y) == 0;
        if (vanishes)
            link = (taut_link){taut_polytope_restrict(&c->store, c->cell, link.x),
                               taut_polytope_restrict(&c->store, c->cell, link.y)};
        taut_link_sum *part = vanishes ? &cones : &smooth;
        part->links[part->count] = link;
        part->signs[part->count++] = tie->signs[i];
    }
    TAUT_PUSH(&c->cones, cones);
    TAUT_PUSH(&c->smooth.terms, taut_link_sum_term(writer, &smooth));
}

static void set_box(arb_ptr box, cone *c, const taut_cell_piece *point, slong bits)
{
    taut_solution_refine(point->piece.solution, bits + PRECISION);
    for (int k = 0; k < c->cell->dimension; k++) {
        taut_form variable = taut_form_zero(&c->store);
        fmpq_one(variable + c->cell->variables[k]);
        taut_polytope_enclose(box + k, point->cell, variable, point->piece.solution->tight,
                              bits + PRECISION);
        arb_add_error_2exp_si(box + k, -bits);
    }
}

bool taut_isolate_at_kink(arb_ptr box, const taut_cell_search *search, const taut_polytope *cell,
                          const taut_cell_piece *point)
{
    const taut_model *model = search->model;
    cone c = {.cell = cell, .smooth = {.variables = cell->dimension}};
    taut_cell_writer writer = {.e = &c.smooth.e, .cell = cell};
    for (int i = 0; i < model->ties.count; i++)
        add_tie(&c, &writer, search->kernel, point, &model->ties.at[i]);
    for (int i = 0; i < model->lines.count; i++)
        TAUT_PUSH(&c.smooth.terms, taut_alignment_term(&writer, model->lines.at[i]));
    for (int j = 0; j < cell->limits.count; j++)
        if (taut_form_sign(search->kernel, point, cell->limits.at[j]) == 0)
            TAUT_PUSH(&c.limits, taut_polytope_restrict(&c.store, cell, cell->limits.at[j]));
    taut_evaluator_init(&c.evaluator, &c.smooth);
    bool alone = false;
    for (slong bits = FIRST_BITS; !alone && bits <= LAST_BITS; bits *= 2) {
        set_box(box, &c, point, bits);
        alone = is_alone(&c, box, bits);
    }
    taut_evaluator_clear(&c.evaluator);
    taut_cell_writer_clear(&writer);
    taut_equations_clear(&c.smooth);
    TAUT_RELEASE(&c.cones);
    TAUT_RELEASE(&c.limits);
    taut_form_store_clear(&c.store);
    return alone;
}
