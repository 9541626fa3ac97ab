/* Symbolic derivatives along a curve f_1 = ... = f_(n-1) = 0 in n variables. That of g is
 * det(grad f_1, ..., grad f_(n-1), grad g), up to a factor that is not zero where the curve is
 * regular. Laplace's expansion with shared minors takes O(n 2^n) products.
 *
 * Terms have no division, so each gradient is taken times twice the product of the square roots in
 * its term, which is positive wherever the term is smooth. Term -1 stands for zero. */
#include "algebra/equations.h"

static int combine(taut_expression *e, taut_term_kind operation, int a, int b)
{
    if (operation == TAUT_TERM_PRODUCT)
        return a < 0 || b < 0 ? -1 : taut_term_multiply(e, a, b);
    if (a < 0 && b >= 0 && operation == TAUT_TERM_DIFFERENCE)
        return taut_term_negate(e, b);
    return a < 0 || b < 0 ? FLINT_MAX(a, b) : taut_term_operation(e, operation, a, b);
}

/* Expands along the row that the number of columns left tells. */
static int minor_of(taut_expression *e, const int *entries, int size, unsigned columns, int *known)
{
    int row = size - __builtin_popcount(columns), sum = -1;
    if (row == size - 1)
        return entries[row * size + __builtin_ctz(columns)];
    if (known[columns] >= -1)
        return known[columns];
    for (int column = 0, position = 0; column < size; column++) {
        if (!(columns >> column & 1))
            continue;
        int entry = entries[row * size + column];
        int rest = entry < 0 ? -1 : minor_of(e, entries, size, columns ^ 1U << column, known);
        sum = combine(e, position++ % 2 ? TAUT_TERM_DIFFERENCE : TAUT_TERM_SUM, sum,
                      combine(e, TAUT_TERM_PRODUCT, entry, rest));
    }
    return known[columns] = sum;
}

/* Of a square matrix of terms, by rows, where -1 stands for zero. */
static int determinant(taut_expression *e, const int *entries, int size)
{
    int *known = taut_filled(1 << size, -2);
    int determinant = minor_of(e, entries, size, (1U << size) - 1, known);
    free(known);
    return determinant < 0 ? taut_term_integer(e, 0) : determinant;
}

typedef struct {
    taut_expression *e;
    const unsigned *depends;
    taut_ints radicals;
    int variable;
    int *known[2]; /* by term: its derivative as it is, and times the factor; -2 until then */
} differentiation;

static void list_radicals(differentiation *d, bool *seen, int term)
{
    taut_term it = d->e->terms.at[term];
    if (seen[term] || !d->depends[term] || it.kind < TAUT_TERM_SUM)
        return;
    seen[term] = true;
    if (it.kind == TAUT_TERM_SQRT)
        TAUT_PUSH(&d->radicals, term);
    list_radicals(d, seen, it.a);
    list_radicals(d, seen, it.b);
}

static int times_other_radicals(const differentiation *d, int term, int own)
{
    for (int i = 0; i < d->radicals.count; i++)
        if (d->radicals.at[i] != own)
            term = combine(d->e, TAUT_TERM_PRODUCT, term, d->radicals.at[i]);
    return term;
}

static int derive(differentiation *d, int term, bool scaled)
{
    taut_expression *e = d->e;
    taut_term it = e->terms.at[term];
    int *known = &d->known[scaled][term];
    if (!(d->depends[term] >> d->variable & 1))
        return -1;
    if (*known >= -1)
        return *known;
    if (it.kind == TAUT_TERM_VARIABLE)
        return *known = scaled ? times_other_radicals(d, taut_term_integer(e, 2), -1)
                               : taut_term_integer(e, 1);
    if (it.kind == TAUT_TERM_SQRT)
        return *known = times_other_radicals(d, derive(d, it.a, false), term);
    int a = derive(d, it.a, scaled), b = derive(d, it.b, scaled);
    if (it.kind != TAUT_TERM_PRODUCT)
        return *known = combine(e, it.kind, a, b);
    a = combine(e, TAUT_TERM_PRODUCT, a, it.b);
    return *known = combine(e, TAUT_TERM_SUM, a, combine(e, TAUT_TERM_PRODUCT, it.a, b));
}

static void set_gradient(int *row, taut_expression *e, int variables, int term)
{
    unsigned *depends = taut_term_dependence(e);
    bool *seen = TAUT_NEW(bool, term + 1);
    differentiation d = {.e = e, .depends = depends};
    list_radicals(&d, seen, term);
    for (; d.variable < variables; d.variable++) {
        d.known[0] = taut_filled(term + 1, -2);
        d.known[1] = taut_filled(term + 1, -2);
        row[d.variable] = derive(&d, term, true);
        free(d.known[0]);
        free(d.known[1]);
    }
    TAUT_RELEASE(&d.radicals);
    free(seen);
    free(depends);
}

/* The curve's tangent is the vector of the cofactors of the last row. */
int taut_term_derivative(taut_expression *e, const int *curve, int variables, int term)
{
    int *entries = TAUT_NEW(int, (size_t)variables *variables);
    for (int i = 0; i < variables; i++)
        set_gradient(entries + (ptrdiff_t)i * variables, e, variables,
                     i + 1 < variables ? curve[i] : term);
    int derivative = determinant(e, entries, variables);
    free(entries);
    return derivative;
}
