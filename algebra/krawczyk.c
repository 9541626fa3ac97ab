/* Tests that a box X with middle m holds no solution of f = 0, or exactly one. Both rest on the
 * mean value form
 *
 *   f(X) in f(m) + J(X) (X - m),
 *
 * which also holds for any combination of the equations with fixed numbers as factors. Gaussian
 * elimination proposes combinations, and X is empty if one excludes zero. For a fixed matrix C,
 * Krawczyk's operator (Krawczyk, 1969) is
 *
 *   K(X) = m - C f(m) + (I - C J(X)) (X - m).
 *
 * Every solution in X is in K(X). If K(X) is in the interior of X, there is exactly one, and J is
 * regular on X. Iterating K converges quadratically. A test costs two evaluations and O(n^3)
 * operations on balls, for n variables. */
#include "algebra/equations.h"

enum { WIDENINGS = 4, MOST_GROWTH_BITS = 8, EXACT_BITS = 1 << 30 };

taut_pivots taut_pivots_of_all(int variables)
{
    taut_pivots pivots = {.rank = variables};
    for (int i = 0; i < variables; i++)
        pivots.rows[i] = pivots.columns[i] = i;
    return pivots;
}

static bool is_among(const int *items, int count, int item)
{
    for (int i = 0; i < count; i++)
        if (items[i] == item)
            return true;
    return false;
}

bool taut_pivots_have_row(const taut_pivots *pivots, int row)
{
    return is_among(pivots->rows, pivots->rank, row);
}

bool taut_pivots_have_column(const taut_pivots *pivots, int column)
{
    return is_among(pivots->columns, pivots->rank, column);
}

slong taut_ball_box_bits(arb_srcptr box, int variables)
{
    slong bits = EXACT_BITS;
    for (int i = 0; i < variables; i++)
        if (!mag_is_zero(arb_radref(box + i)))
            bits = FLINT_MIN(bits, -(slong)mag_get_d_log2_approx(arb_radref(box + i)));
    return bits;
}

bool taut_ball_box_contains(arb_srcptr box, arb_srcptr inner, int variables)
{
    bool contains = true;
    for (int i = 0; contains && i < variables; i++)
        contains = arb_contains(box + i, inner + i);
    return contains;
}

bool taut_ball_box_overlaps(arb_srcptr box, arb_srcptr other, int variables)
{
    bool overlaps = true;
    for (int i = 0; overlaps && i < variables; i++)
        overlaps = arb_overlaps(box + i, other + i);
    return overlaps;
}

/* Leaves the Jacobian over the box, and the values at its middle. */
static void linearise(taut_evaluator *it, arb_srcptr box, slong precision)
{
    int count = it->equations->variables;
    arb_ptr middle = _arb_vec_init(count + 1);
    for (int i = 0; i < count; i++)
        arb_get_mid_arb(middle + i, box + i);
    taut_evaluate(it, box, true, precision);
    taut_evaluate(it, middle, false, precision);
    _arb_vec_clear(middle, count + 1);
}

/* sum += row . (X - m) */
static void add_spread(arb_t sum, arb_srcptr row, arb_srcptr box, int count)
{
    mag_t size;
    mag_init(size);
    for (int i = 0; i < count; i++) {
        arb_get_mag(size, row + i);
        mag_mul(size, size, arb_radref(box + i));
        arb_add_error_mag(sum, size);
    }
    mag_clear(size);
}

static bool may_be_zero(const taut_evaluator *it, int row, arb_srcptr box)
{
    arb_t range;
    arb_init(range);
    arb_set(range, it->values + row);
    if (it->equations->variables > 0)
        add_spread(range, arb_mat_entry(it->jacobian, row, 0), box, it->equations->variables);
    bool may = arb_contains_zero(range);
    arb_clear(range);
    return may;
}

/* An entry as it would be had the pivots' columns been cleared exactly. */
static void set_reduced(arb_t entry, const arb_mat_t jacobian, const taut_pivots *pivots, int row,
                        int column, slong precision)
{
    arb_t share;
    arb_init(share);
    arb_set(entry, arb_mat_entry(jacobian, row, column));
    for (int i = 0; i < pivots->rank; i++) {
        arb_div(share, arb_mat_entry(jacobian, pivots->rows[i], column),
                arb_mat_entry(jacobian, pivots->rows[i], pivots->columns[i]), precision);
        arb_submul(entry, share, arb_mat_entry(jacobian, row, pivots->columns[i]), precision);
    }
    arb_clear(share);
}

/* Of the entries that are clear of zero, the one that is largest within its row, and the earlier of
 * two rows unless the later is clearer. */
static bool add_pivot(taut_pivots *pivots, const arb_mat_t jacobian, unsigned variables,
                      slong precision)
{
    enum { CLEAR_BITS = 8 };
    arb_ptr entry = _arb_vec_init(2), largest = entry + 1;
    slong best = -1;
    for (int row = 0; best < CLEAR_BITS && row < arb_mat_nrows(jacobian); row++) {
        int column = -1;
        for (int j = 0; j < arb_mat_ncols(jacobian) && !taut_pivots_have_row(pivots, row); j++) {
            if (!(variables >> j & 1) || taut_pivots_have_column(pivots, j))
                continue;
            set_reduced(entry, jacobian, pivots, row, j, precision);
            if (arb_contains_zero(entry) ||
                (column >= 0 && arf_cmpabs(arb_midref(entry), arb_midref(largest)) <= 0))
                continue;
            arb_swap(largest, entry);
            column = j;
        }
        slong clearness = column >= 0 ? FLINT_MAX(arb_rel_accuracy_bits(largest), 0) : -1;
        if (clearness > best) {
            best = clearness;
            pivots->rows[pivots->rank] = row;
            pivots->columns[pivots->rank] = column;
        }
    }
    _arb_vec_clear(entry, 2);
    pivots->rank += best >= 0;
    return best >= 0;
}

static void clear_column(taut_evaluator *it, int pivot, int column, slong precision)
{
    arb_t factor;
    arb_init(factor);
    for (int row = 0; row < arb_mat_nrows(it->jacobian); row++) {
        if (row == pivot || !arb_is_finite(arb_mat_entry(it->jacobian, row, column)))
            continue;
        arf_div(arb_midref(factor), arb_midref(arb_mat_entry(it->jacobian, row, column)),
                arb_midref(arb_mat_entry(it->jacobian, pivot, column)), precision, ARF_RND_NEAR);
        arb_submul(it->values + row, factor, it->values + pivot, precision);
        for (int j = 0; j < arb_mat_ncols(it->jacobian); j++)
            arb_submul(arb_mat_entry(it->jacobian, row, j), factor,
                       arb_mat_entry(it->jacobian, pivot, j), precision);
    }
    arb_clear(factor);
}

bool taut_eliminate(taut_pivots *pivots, taut_evaluator *it, arb_srcptr box, unsigned variables,
                    slong precision)
{
    int rows = it->equations->terms.count;
    pivots->rank = 0;
    taut_evaluate(it, box, false, precision);
    for (int row = 0; row < rows; row++)
        if (!arb_contains_zero(it->values + row))
            return false;
    linearise(it, box, precision);
    for (;;) {
        for (int row = 0; row < rows; row++)
            if (!may_be_zero(it, row, box))
                return false;
        if (pivots->rank == it->equations->variables ||
            !add_pivot(pivots, it->jacobian, variables, precision))
            return true;
        clear_column(it, pivots->rows[pivots->rank - 1], pivots->columns[pivots->rank - 1],
                     precision);
    }
}

/* An approximate inverse, in place. At a high precision it starts from a low one, and doubles that
 * by Newton's step C += C (I - J C), between whose entries it can stop. */
static bool invert(arb_mat_t matrix, const taut_evaluator *it, slong precision)
{
    enum { DIRECT_BITS = 1 << 16, SPARE_BITS = 64 };
    slong size = arb_mat_nrows(matrix);
    if (precision <= DIRECT_BITS || size == 0)
        return arb_mat_approx_inv(matrix, matrix, precision);
    arb_mat_t inverse, rest;
    arb_mat_init(inverse, size, size);
    arb_mat_init(rest, size, size);
    arb_mat_set(inverse, matrix);
    bool regular = invert(inverse, it, precision / 2 + SPARE_BITS);
    arb_mat_one(rest);
    for (slong i = 0; regular && i < size * size * size; i++) {
        slong row = i / size / size, k = i / size % size, column = i % size;
        arb_submul(arb_mat_entry(rest, row, column), arb_mat_entry(matrix, row, k),
                   arb_mat_entry(inverse, k, column), precision);
        regular = !taut_evaluator_stops(it, precision);
    }
    arb_mat_set(matrix, inverse);
    for (slong i = 0; regular && i < size * size * size; i++) {
        slong row = i / size / size, k = i / size % size, column = i % size;
        arb_addmul(arb_mat_entry(matrix, row, column), arb_mat_entry(inverse, row, k),
                   arb_mat_entry(rest, k, column), precision);
        regular = !taut_evaluator_stops(it, precision);
    }
    arb_mat_get_mid(matrix, matrix);
    arb_mat_clear(inverse);
    arb_mat_clear(rest);
    return regular;
}

/* Krawczyk's operator K = m - C f(m) + (I - C J(X)) (X - m), by pivot, for any C near the inverse
 * of the Jacobian. Every solution in X is in K. If K is inside X, then x - C f(x) is a contraction
 * of X. */
static bool krawczyk(arb_ptr image, taut_evaluator *it, const taut_pivots *pivots, arb_srcptr box,
                     slong precision)
{
    int rank = pivots->rank, count = it->equations->variables;
    arb_mat_t inverse;
    arb_mat_init(inverse, rank, rank);
    linearise(it, box, precision);
    bool regular = true;
    for (int i = 0; i < rank * rank; i++) {
        arb_srcptr entry =
            arb_mat_entry(it->jacobian, pivots->rows[i / rank], pivots->columns[i % rank]);
        regular = regular && arb_is_finite(entry);
        arb_get_mid_arb(arb_mat_entry(inverse, i / rank, i % rank), entry);
    }
    regular = regular && invert(inverse, it, precision);
    arb_ptr row = _arb_vec_init(count + 1);
    for (int i = 0; regular && i < rank; i++) {
        _arb_vec_zero(row, count);
        arb_one(row + pivots->columns[i]);
        arb_get_mid_arb(image + i, box + pivots->columns[i]);
        for (int j = 0; regular && j < rank; j++) {
            regular = !taut_evaluator_stops(it, precision);
            arb_srcptr factor = arb_mat_entry(inverse, i, j);
            arb_submul(image + i, factor, it->values + pivots->rows[j], precision);
            for (int v = 0; v < count; v++)
                arb_submul(row + v, factor, arb_mat_entry(it->jacobian, pivots->rows[j], v),
                           precision);
        }
        add_spread(image + i, row, box, count);
        regular = regular && arb_is_finite(image + i);
    }
    _arb_vec_clear(row, count + 1);
    arb_mat_clear(inverse);
    return regular;
}

void taut_ball_box_contract(arb_ptr box, taut_evaluator *it, const taut_pivots *pivots,
                            slong precision)
{
    arb_ptr image = _arb_vec_init(pivots->rank + 1);
    bool regular = krawczyk(image, it, pivots, box, precision);
    for (int i = 0; regular && i < pivots->rank; i++) {
        arb_ptr side = box + pivots->columns[i];
        if (arb_contains(side, image + i) ||
            (arb_intersection(image + i, image + i, side, precision) &&
             mag_cmp(arb_radref(image + i), arb_radref(side)) < 0))
            arb_swap(side, image + i);
    }
    _arb_vec_clear(image, pivots->rank + 1);
}

bool taut_ball_box_certify(arb_ptr box, taut_evaluator *it, const taut_pivots *pivots,
                           slong precision)
{
    int count = it->equations->variables;
    arb_ptr image = _arb_vec_init(pivots->rank + 1);
    slong least_bits = FLINT_MIN(taut_ball_box_bits(box, count), precision / 2) - MOST_GROWTH_BITS;
    bool inside = false;
    for (int round = 0;
         !inside && round < WIDENINGS && taut_ball_box_bits(box, count) >= least_bits &&
         krawczyk(image, it, pivots, box, precision);
         round++) {
        inside = true;
        for (int i = 0; i < pivots->rank; i++) {
            arb_ptr side = box + pivots->columns[i];
            if (arb_contains_interior(side, image + i))
                continue;
            inside = false;
            arb_sub_arf(image + i, image + i, arb_midref(side), precision);
            arb_get_mag(arb_radref(side), image + i);
            mag_mul_2exp_si(arb_radref(side), arb_radref(side), 1);
            arb_add_error_2exp_si(side, -precision);
        }
    }
    _arb_vec_clear(image, pivots->rank + 1);
    return inside;
}
