#include "algebra/integer_relation.h"

#include "exact/support/stop.h"

#include <flint/fmpz_lll.h>

enum { MARGIN_BITS = 24, SHORT_BITS = 64, MOST_SQRTS = 16 };

slong taut_relation_precision(int count, slong bits)
{
    return count * (bits + MARGIN_BITS);
}

/* The last column is the other columns' combination of the numbers. It gains their bits in
 * stages, each of which is a short reduction. False on a stop. */
static bool reduce_gradually(fmpz_mat_t lattice, arb_srcptr numbers, slong precision)
{
    enum { STAGE_BITS = 2048 };
    slong size = fmpz_mat_nrows(lattice), known = 0;
    fmpz *scaled = _fmpz_vec_init(size);
    fmpz_lll_t method;
    fmpz_lll_context_init_default(method);
    while (known < precision && !taut_should_stop()) {
        known = FLINT_MIN(known + STAGE_BITS, precision);
        for (slong i = 0; i < size; i++)
            arf_get_fmpz_fixed_si(scaled + i, arb_midref(numbers + i), -known);
        for (slong i = 0; i < size; i++)
            _fmpz_vec_dot(fmpz_mat_entry(lattice, i, size), fmpz_mat_entry(lattice, i, 0), scaled,
                          size);
        fmpz_lll(lattice, NULL, method);
    }
    _fmpz_vec_clear(scaled, size);
    return known == precision;
}

int taut_find_integer_relations(fmpz_mat_t relations, arb_srcptr numbers, slong bits)
{
    int size = (int)fmpz_mat_nrows(relations), found = 0;
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, size, size + 1);
    fmpz_mat_one(lattice);
    bool reduced = reduce_gradually(lattice, numbers, taut_relation_precision(size, bits));
    fmpz_mat_zero(relations);
    for (int i = 0; reduced && i < size; i++)
        if (FLINT_ABS(_fmpz_vec_max_bits(fmpz_mat_entry(lattice, i, 0), size + 1)) <= bits)
            _fmpz_vec_set(fmpz_mat_entry(relations, found++, 0), fmpz_mat_entry(lattice, i, 0),
                          size);
    fmpz_mat_clear(lattice);
    return found;
}

static void add_to_basis(taut_sqrt_sum *basis, const fmpz_t radicand)
{
    if (fmpz_sgn(radicand) > 0)
        taut_sqrt_sum_add_sqrt(basis, &(fmpq){1, 1}, radicand);
    taut_sqrt_sum_collect(basis);
}

/* The coefficients of a quadratic that a number seems to solve, from the constant on. */
static bool propose_quadratic(fmpz *coefficients, const arb_t number, slong precision)
{
    arb_ptr powers = _arb_vec_init(3);
    _arb_vec_set_powers(powers, number, 3, precision);
    fmpz_mat_t relations;
    fmpz_mat_init(relations, 3, 3);
    bool found = taut_find_integer_relations(relations, powers, 2L * SHORT_BITS) > 0;
    _fmpz_vec_set(coefficients, fmpz_mat_entry(relations, 0, 0), 3);
    fmpz_mat_clear(relations);
    _arb_vec_clear(powers, 3);
    return found;
}

/* Adds the square roots in which the number x seems to be written. If a x^2 + b x + c = 0, that is
 * sqrt(b^2 - 4 a c). If a x^4 + b x^2 + c = 0 and a c is a square, they are the square roots of
 * a (-b +- 2 sqrt(a c)). */
static void add_sqrts_of_number(taut_sqrt_sum *basis, const arb_t number, slong precision)
{
    fmpz *c = _fmpz_vec_init(5), *b = c + 1, *a = c + 2, *product = c + 3, *radicand = c + 4;
    arb_t square;
    arb_init(square);
    arb_sqr(square, number, precision);
    bool is_quadratic = propose_quadratic(c, number, precision);
    bool is_found = is_quadratic || propose_quadratic(c, square, precision);
    fmpz_mul(product, a, c);
    fmpz_mul_ui(product, product, 4);
    if (is_quadratic) {
        fmpz_mul(radicand, b, b);
        fmpz_sub(radicand, radicand, product);
        add_to_basis(basis, radicand);
    } else if (is_found && fmpz_is_square(product)) {
        fmpz_sqrt(product, product);
        for (int i = 0; i < 2; i++) {
            fmpz_neg(product, product);
            fmpz_sub(radicand, product, b);
            fmpz_mul(radicand, radicand, a);
            add_to_basis(basis, radicand);
        }
    }
    arb_clear(square);
    _fmpz_vec_clear(c, 5);
}

/* All products of the square roots in the hints if they are few, and otherwise those square roots
 * alone. */
static void set_basis(taut_sqrt_sum *basis, const taut_sqrt_sum *hints)
{
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    add_to_basis(basis, product);
    for (int i = 0; i < hints->count && basis->count <= MOST_SQRTS; i++) {
        taut_sqrt_sum known = {0};
        taut_sqrt_sum_add(&known, 1, basis);
        for (int j = 0; j < known.count; j++) {
            fmpz_mul(product, &known.at[j].radicand, &hints->at[i].radicand);
            taut_sqrt_sum_add_sqrt(basis, &(fmpq){1, 1}, product);
        }
        taut_sqrt_sum_collect(basis);
        taut_sqrt_sum_clear(&known);
    }
    if (basis->count > MOST_SQRTS) {
        taut_sqrt_sum_zero(basis);
        add_to_basis(basis, &(fmpz){1});
        for (int i = 0; i < hints->count && basis->count <= MOST_SQRTS; i++)
            add_to_basis(basis, &hints->at[i].radicand);
    }
    fmpz_clear(product);
}

static bool propose_sum(taut_sqrt_sum *sum, const arb_t value, const taut_sqrt_sum *basis,
                        slong precision)
{
    int count = basis->count;
    arb_ptr numbers = _arb_vec_init(count + 1);
    for (int i = 0; i < count; i++)
        arb_sqrt_fmpz(numbers + i, &basis->at[i].radicand, precision);
    arb_neg(numbers + count, value);
    fmpz_mat_t relations;
    fmpz_mat_init(relations, count + 1, count + 1);
    const fmpz *row = fmpz_mat_entry(relations, 0, 0);
    bool found =
        taut_find_integer_relations(relations, numbers, SHORT_BITS) && !fmpz_is_zero(row + count);
    fmpq coefficient = {0, 1};
    for (int i = 0; found && i < count; i++) {
        fmpq_set_fmpz_frac(&coefficient, row + i, row + count);
        taut_sqrt_sum_add_sqrt(sum, &coefficient, &basis->at[i].radicand);
    }
    taut_sqrt_sum_collect(sum);
    fmpq_clear(&coefficient);
    fmpz_mat_clear(relations);
    _arb_vec_clear(numbers, count + 1);
    return found;
}

bool taut_term_as_sqrt_sum(taut_sqrt_sum *sum, taut_kernel *kernel, taut_expression *e, int term,
                           const taut_sqrt_sum *hints, const taut_sqrt_sum *summand)
{
    taut_sqrt_sum basis = {0};
    set_basis(&basis, hints);
    slong precision = taut_relation_precision(basis.count + 10, SHORT_BITS);
    int count = e->terms.count;
    arb_ptr balls = _arb_vec_init(count + 1), rest = balls + count;
    taut_expression_enclose(balls, e, precision);
    taut_sqrt_sum_enclose(rest, summand, precision);
    arb_sub(rest, balls + term, rest, precision);
    add_sqrts_of_number(&basis, rest, precision);
    add_sqrts_of_number(&basis, balls + term, precision);
    uint64_t unproved_before = kernel->unproved_signs;
    bool proved =
        propose_sum(sum, balls + term, &basis, precision) &&
        taut_term_sign(kernel, e, taut_term_subtract(e, term, taut_term_length(e, sum))) == 0 &&
        kernel->unproved_signs == unproved_before;
    kernel->unproved_signs = unproved_before;
    if (!proved)
        taut_sqrt_sum_clear(sum);
    _arb_vec_clear(balls, count + 1);
    taut_sqrt_sum_clear(&basis);
    return proved;
}
