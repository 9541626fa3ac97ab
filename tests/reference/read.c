/* Numbers, points and WKT. Each function moves *text past what it has read. */
#include "tests/reference/shape.h"
#include "tests/reference/support.h"

#include <ctype.h>
#include <string.h>

static void skip_space(const char **text)
{
    while (isspace((unsigned char)**text))
        ++*text;
}

static bool take(const char **text, const char *token)
{
    skip_space(text);
    if (strncmp(*text, token, strlen(token)) != 0)
        return false;
    *text += strlen(token);
    return true;
}

static void expect(const char **text, const char *token)
{
    if (!take(text, token))
        ref_fail("malformed text at", *text);
}

static void expect_end(const char **text)
{
    skip_space(text);
    if (**text)
        ref_fail("expected nothing more at", *text);
}

/* Appends the digits to z and returns how many there were. */
static long read_digits(mpz_t z, const char **text)
{
    long count = 0;
    for (; isdigit((unsigned char)**text); ++*text, count++) {
        mpz_mul_ui(z, z, 10);
        mpz_add_ui(z, z, (unsigned long)(**text - '0'));
    }
    return count;
}

static void read_number(mpq_t q, const char **text)
{
    const char *start = *text;
    bool negative = !take(text, "+") && take(text, "-");
    mpz_ptr numerator = mpq_numref(q), denominator = mpq_denref(q);
    mpz_set_ui(numerator, 0);
    mpz_set_ui(denominator, 0);
    long digits = read_digits(numerator, text);
    if (**text == '/') {
        ++*text;
        read_digits(denominator, text);
    } else {
        long decimals = 0, exponent = 0;
        if (**text == '.') {
            ++*text;
            decimals = read_digits(numerator, text);
        }
        if (**text == 'e' || **text == 'E') {
            char *end;
            exponent = strtol(*text + 1, &end, 10);
            if (end == *text + 1)
                ref_fail("expected an exponent in", start);
            *text = end;
        }
        digits += decimals;
        mpz_ui_pow_ui(denominator, 10, (unsigned long)labs(exponent - decimals));
        if (exponent > decimals) {
            mpz_mul(numerator, numerator, denominator);
            mpz_set_ui(denominator, 1);
        }
    }
    if (!digits || !mpz_sgn(denominator))
        ref_fail("expected a number at", start);
    mpq_canonicalize(q);
    if (negative)
        mpq_neg(q, q);
}

static void read_pair(ref_point *p, const char **text, const char *separator)
{
    mpq_t x, y;
    mpq_inits(x, y, NULL);
    read_number(x, text);
    expect(text, separator);
    read_number(y, text);
    ref_point_init(p, x, y);
    mpq_clears(x, y, NULL);
}

void ref_read_point(ref_point *p, const char *text)
{
    read_pair(p, &text, ",");
    expect_end(&text);
}

static ref_ring read_ring(ref_shape *shape, const char **text)
{
    const char *start = *text;
    size_t begin = shape->edge_count;
    ref_point last, next;
    expect(text, "(");
    read_pair(&last, text, "");
    while (take(text, ",")) {
        read_pair(&next, text, "");
        if (ref_compare(&last, &next)) {
            ref_edge *edge = REF_PUSH(shape->edges, shape->edge_count);
            ref_point_init(&edge->from, last.x, last.y);
            ref_point_init(&edge->to, next.x, next.y);
            ref_line_init(&edge->line, &last, &next);
        }
        ref_point_clear(&last);
        last = next;
    }
    expect(text, ")");
    if (shape->edge_count > begin && ref_compare(&shape->edges[begin].from, &last))
        ref_fail("the ring is not closed at", start);
    ref_point_clear(&last);
    return (ref_ring){begin, shape->edge_count};
}

static void read_polygon(ref_shape *shape, const char **text)
{
    ref_polygon polygon = {0};
    expect(text, "(");
    do {
        ref_ring ring = read_ring(shape, text);
        *REF_PUSH(polygon.rings, polygon.ring_count) = ring;
    } while (take(text, ","));
    expect(text, ")");
    *REF_PUSH(shape->polygons, shape->polygon_count) = polygon;
}

void ref_read_shape(ref_shape *shape, const char *wkt)
{
    *shape = (ref_shape){0};
    if (take(&wkt, "MULTIPOLYGON")) {
        expect(&wkt, "(");
        do {
            read_polygon(shape, &wkt);
        } while (take(&wkt, ","));
        expect(&wkt, ")");
    } else {
        expect(&wkt, "POLYGON");
        read_polygon(shape, &wkt);
    }
    expect_end(&wkt);
}
