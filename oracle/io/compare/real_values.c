/* Claimed reals and points, against true ones. */
#include "oracle/io/compare/closed_form.h"
#include "oracle/io/compare/comparison.h"

/* low <= the value <= high. */
typedef struct {
    fmpq low, high, approx;
    taut_real closed_form;
    const taut_real *exact; /* or NULL */
} true_real;

static bool leave_undecided(taut_comparison *c)
{
    c->is_undecided = true;
    return false;
}

static const taut_json_value *member_or_self(const taut_json *json, const taut_json_value *value,
                                             const char *key)
{
    return value->type == TAUT_JSON_OBJECT ? taut_member_of(json, value, key) : value;
}

/* An axis of [x, y], or of an object. */
static const taut_json_value *coordinate_of(const taut_json *json, const taut_json_value *point,
                                            int axis)
{
    if (point->type == TAUT_JSON_ARRAY)
        return axis ? taut_json_next(point + 1) : point + 1;
    return taut_member_of(json, point, axis ? "y" : "x");
}

/* It is cleared even after a failure. */
static bool true_real_init(true_real *real, taut_comparison *c, const taut_json_value *value)
{
    static const char *const keys[] = {"lo", "hi", "approx"};
    *real = (true_real){{0, 1}, {0, 1}, {0, 1}, .exact = NULL};
    fmpq *const numbers[] = {&real->low, &real->high, &real->approx};
    for (int i = 0; i < TAUT_COUNT_OF(keys); i++) {
        const taut_json_value *member = value ? member_or_self(&c->truth, value, keys[i]) : NULL;
        if (!member || taut_rational_parse(numbers[i], taut_json_text(&c->truth, member)))
            return leave_undecided(c);
    }
    const taut_json_value *closed_form = taut_member_of(&c->truth, value, "exact");
    if (fmpq_equal(&real->low, &real->high))
        taut_sqrt_sum_add_rational(&real->closed_form.sum, &real->low);
    else if (!closed_form ||
             !taut_closed_form_read(&real->closed_form.sum, taut_json_text(&c->truth, closed_form)))
        return true;
    real->exact = &real->closed_form;
    taut_sqrt_sum_collect(&real->closed_form.sum);
    fmpq rational = {0, 1};
    if (taut_sqrt_sum_is_rational(&rational, &real->closed_form.sum)) {
        fmpq_set(&real->low, &rational);
        fmpq_set(&real->high, &rational);
    }
    fmpq_clear(&rational);
    return true;
}

static void true_real_clear(true_real *real)
{
    fmpq_clear(&real->low);
    fmpq_clear(&real->high);
    fmpq_clear(&real->approx);
    taut_real_clear(&real->closed_form);
}

static bool read_claimed(fmpq_t number, taut_comparison *c, const taut_json_value *value)
{
    if (c->status == TAUT_OK)
        c->status = taut_read_number(
            number, c->context, taut_span_trim(taut_json_text(c->claimed, value)), TAUT_AS_WRITTEN);
    return c->status == TAUT_OK;
}

static int compare_with_rational(taut_comparison *c, const taut_real *real, const fmpq_t number)
{
    fmpq minus = {0, 1};
    fmpq_neg(&minus, number);
    int sign = taut_real_sign_of_sum(&c->context->kernel, &real, &(fmpq){1, 1}, 1, &minus);
    fmpq_clear(&minus);
    return sign;
}

/* Whether side (truth - bound) >= 0. */
static bool is_bound(taut_comparison *c, const fmpq_t bound, int side, const true_real *truth)
{
    if (truth->exact)
        return side * compare_with_rational(c, truth->exact, bound) >= 0;
    if (side * fmpq_cmp(side > 0 ? &truth->low : &truth->high, bound) >= 0)
        return true;
    return side * fmpq_cmp(side > 0 ? &truth->high : &truth->low, bound) >= 0 && leave_undecided(c);
}

static bool is_equal(taut_comparison *c, const taut_real *closed_form, const true_real *truth)
{
    if (truth->exact)
        return taut_real_sign_of_sum(&c->context->kernel,
                                     (const taut_real *[]){closed_form, truth->exact},
                                     (fmpq[]){{1, 1}, {-1, 1}}, 2, &(fmpq){0, 1}) == 0;
    return compare_with_rational(c, closed_form, &truth->low) >= 0 &&
           compare_with_rational(c, closed_form, &truth->high) <= 0 && leave_undecided(c);
}

static bool closed_form_holds(taut_comparison *c, const taut_json_value *claimed,
                              const true_real *truth)
{
    taut_real closed_form = {0};
    taut_span text = taut_json_text(c->claimed, claimed);
    if (!taut_closed_form_read(&closed_form.sum, text)) {
        c->status = TAUT_FAIL(c->context, TAUT_BAD_INPUT,
                              "\"exact\" must be a sum such as 1/2 + 2*sqrt(5), not ");
        taut_text_quote(&c->context->message, text);
    }
    bool holds = c->status == TAUT_OK && is_equal(c, &closed_form, truth);
    taut_real_clear(&closed_form);
    return holds;
}

static bool bounds_hold(taut_comparison *c, const taut_json_value *claimed, const true_real *truth)
{
    static const char *const keys[] = {"lo", "hi", "exact"};
    fmpq bound = {0, 1};
    bool holds = true;
    for (int i = 0; holds && i < TAUT_COUNT_OF(keys); i++) {
        const taut_json_value *value = taut_member_of(c->claimed, claimed, keys[i]);
        if (!value || value->type == TAUT_JSON_NULL)
            continue;
        holds = truth &&
                (i == 2 ? closed_form_holds(c, value, truth)
                        : read_claimed(&bound, c, value) && is_bound(c, &bound, i ? -1 : 1, truth));
        holds = holds || taut_differs_at(c, keys[i]);
    }
    fmpq_clear(&bound);
    return holds;
}

bool taut_enclosure_holds(taut_comparison *c, const taut_json_value *claimed,
                          const taut_real *truth)
{
    return bounds_hold(c, claimed, truth ? &(true_real){.exact = truth} : NULL);
}

/* Whether the squared distance from some numbers to as many true ones is at most a limit. */
static bool is_within(taut_comparison *c, const fmpq *numbers, const true_real *truths, int count,
                      const fmpq_t limit)
{
    fmpq least = {0, 1}, most = {0, 1}, gaps[2] = {{0, 1}, {0, 1}};
    for (int i = 0; i < count; i++) {
        if (fmpq_equal(&numbers[i], &truths[i].approx))
            continue;
        fmpq_sub(&gaps[0], &numbers[i], &truths[i].low);
        fmpq_sub(&gaps[1], &numbers[i], &truths[i].high);
        bool is_between = fmpq_sgn(&gaps[0]) != fmpq_sgn(&gaps[1]);
        fmpq_mul(&gaps[0], &gaps[0], &gaps[0]);
        fmpq_mul(&gaps[1], &gaps[1], &gaps[1]);
        int larger = fmpq_cmp(&gaps[1], &gaps[0]) > 0;
        fmpq_add(&most, &most, &gaps[larger]);
        if (!is_between)
            fmpq_add(&least, &least, &gaps[!larger]);
    }
    bool within =
        fmpq_cmp(&most, limit) <= 0 || (fmpq_cmp(&least, limit) <= 0 && leave_undecided(c));
    fmpq_clear(&least);
    fmpq_clear(&most);
    fmpq_clear(&gaps[0]);
    fmpq_clear(&gaps[1]);
    return within;
}

/* A real that is claimed without one has the true approx. */
static bool read_approx(fmpq_t number, taut_comparison *c, const taut_json_value *claimed,
                        const true_real *truth)
{
    const taut_json_value *approx = member_or_self(c->claimed, claimed, "approx");
    if (!approx)
        fmpq_set(number, &truth->approx);
    return !approx || read_claimed(number, c, approx);
}

bool taut_parameter_agrees(taut_comparison *c, const taut_json_value *claimed,
                           const taut_json_value *truth)
{
    true_real parameter;
    fmpq number = {0, 1}, limit = {0, 1};
    fmpq_mul(&limit, &c->context->options.rel, &c->context->options.rel);
    bool agrees =
        true_real_init(&parameter, c, truth) && read_approx(&number, c, claimed, &parameter) &&
        is_within(c, &number, &parameter, 1, &limit) && bounds_hold(c, claimed, &parameter);
    true_real_clear(&parameter);
    fmpq_clear(&number);
    fmpq_clear(&limit);
    return agrees;
}

static bool true_point_init(true_real point[2], taut_comparison *c, const taut_json_value *value)
{
    bool has_x = true_real_init(&point[0], c, coordinate_of(&c->truth, value, 0));
    return true_real_init(&point[1], c, coordinate_of(&c->truth, value, 1)) && has_x;
}

/* As it is written, or else as "numbers" rounds it. */
static bool is_near(taut_comparison *c, fmpq xy[2], const true_real point[2])
{
    taut_rounding rounding = c->context->options.numbers;
    return is_within(c, xy, point, 2, &c->snap) ||
           (rounding != TAUT_AS_WRITTEN && !taut_rational_round(&xy[0], rounding) &&
            !taut_rational_round(&xy[1], rounding) && is_within(c, xy, point, 2, &c->snap));
}

bool taut_point_agrees(taut_comparison *c, const taut_json_value *claimed,
                       const taut_json_value *truth)
{
    true_real point[2];
    fmpq xy[2] = {{0, 1}, {0, 1}};
    bool agrees = true_point_init(point, c, truth);
    for (int axis = 0; agrees && axis < 2; axis++)
        agrees = read_approx(&xy[axis], c, coordinate_of(c->claimed, claimed, axis), &point[axis]);
    agrees = agrees && is_near(c, xy, point);
    for (int axis = 0; axis < 2; axis++) {
        agrees =
            agrees && (bounds_hold(c, coordinate_of(c->claimed, claimed, axis), &point[axis]) ||
                       taut_differs_at(c, axis ? "y" : "x"));
        true_real_clear(&point[axis]);
        fmpq_clear(&xy[axis]);
    }
    return agrees;
}

bool taut_xy_agrees(taut_comparison *c, const taut_xy *claimed, const taut_json_value *truth)
{
    true_real point[2];
    const fmpq xy[2] = {claimed->x, claimed->y}; /* borrowed */
    bool agrees = true_point_init(point, c, truth) && is_within(c, xy, point, 2, &c->snap);
    true_real_clear(&point[0]);
    true_real_clear(&point[1]);
    return agrees;
}

/* The k for which a point is a + k (b - a) on the edge ab; false unless it is on that line. */
static bool find_parameter(fmpq_t parameter, const taut_source_edge *source_edge, const taut_xy *xy)
{
    taut_xys ends = {0};
    for (int end = 0; end < 2; end++)
        taut_source_edge_xy(taut_xys_extend(&ends), source_edge, &(fmpq){end, 1});
    bool is_on_line = taut_xy_turn(&ends.at[0], &ends.at[1], xy) == 0;
    bool by_y = fmpq_equal(&ends.at[0].x, &ends.at[1].x);
    fmpq *from = by_y ? &ends.at[0].y : &ends.at[0].x, *to = by_y ? &ends.at[1].y : &ends.at[1].x;
    fmpq_sub(parameter, by_y ? &xy->y : &xy->x, from);
    fmpq_sub(to, to, from);
    fmpq_div(parameter, parameter, to);
    taut_xys_clear(&ends);
    return is_on_line;
}

static bool is_in_cell(taut_comparison *c, const taut_xy *xy)
{
    const taut_decomposition *all = c->verdict->decomposition;
    fmpq parameter = {0, 1};
    bool inside =
        find_parameter(&parameter, &all->edges[all->cells.at[c->cell]->edge].source_edge, xy) &&
        fmpq_sgn(&parameter) > 0 && fmpq_cmp_si(&parameter, 1) < 0;
    for (int i = 0; inside && i < all->events.count; i++) {
        int before = all->events.at[i]->cell;
        taut_real *at = NULL;
        if (before != c->cell && before + 1 != c->cell)
            continue;
        inside = taut_decomposition_event_values(&at, NULL, NULL, all, (size_t)i)
                     ? compare_with_rational(c, at, &parameter) == (before == c->cell ? 1 : -1)
                     : leave_undecided(c);
        taut_real_free(at);
    }
    fmpq_clear(&parameter);
    return inside;
}

bool taut_sample_agrees(taut_comparison *c, const taut_json_value *claimed)
{
    taut_xy xy;
    taut_xy_init(&xy);
    bool agrees = read_claimed(&xy.x, c, coordinate_of(c->claimed, claimed, 0)) &&
                  read_claimed(&xy.y, c, coordinate_of(c->claimed, claimed, 1)) &&
                  is_in_cell(c, &xy);
    taut_xy_clear(&xy);
    return agrees;
}
