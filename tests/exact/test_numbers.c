/* Rationals and their text, against the C library and MPFR. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>

#include "exact/decimal.h"

static const char *reread(const char *text, taut_rounding rounding)
{
    fmpq_t value;
    fmpq_init(value);
    taut_number_fault fault = taut_rational_parse(value, taut_span_of(text));
    fault = fault ? fault : taut_rational_round(value, rounding);
    taut_text out = {0};
    if (!fault)
        taut_decimal_add_exact(&out, value);
    fmpq_clear(value);
    return fault ? taut_number_fault_text(fault) : keep_text(&out);
}

TEST(a_number_is_what_is_written)
{
    static const char *const pairs[][2] = {
        {"0.1", "0.1"},
        {"-.50", "-0.5"},
        {"+7.", "7"},
        {"2/6", "1/3"},
        {"1E-30", "1e-30"},
        {"0x1.8p3", "12"},
        {"0X.1", "0.0625"},
        {"3e200", "3e200"},
        {"-0", "0"},
        {"1.5e2/-4", "-37.5"},
        {"007", "7"},
        {"\xe2\x88\x92"
         "2",
         "-2"},
        {"123456789012345678901234567890.5", "123456789012345678901234567890.5"}};
    for (int i = 0; i < TAUT_COUNT_OF(pairs); i++)
        assert_string_equal(reread(pairs[i][0], TAUT_AS_WRITTEN), pairs[i][1]);
}

TEST(what_is_no_number_is_refused_with_its_cause)
{
    static const char *const malformed[] = {"",    "-",  ".",  "1e", "1.2.3",
                                            "1 2", "0x", "1/", "e5", "+-1"};
    for (int i = 0; i < TAUT_COUNT_OF(malformed); i++)
        assert_string_equal(reread(malformed[i], TAUT_AS_WRITTEN), "is not a number");
    assert_contains(reread("NaN", TAUT_AS_WRITTEN), "finite");
    assert_contains(reread("-Infinity", TAUT_AS_WRITTEN), "finite");
    assert_contains(reread("1/0.0", TAUT_AS_WRITTEN), "zero");
    assert_contains(reread("1e999999999999999999999", TAUT_AS_WRITTEN), "limit of 2000");
    assert_contains(reread("0x1p-99999", TAUT_AS_WRITTEN), "limit");
    assert_contains(reread(format("%05001d", 1), TAUT_AS_WRITTEN), "limit of 5000");
    assert_contains(reread("1e309", TAUT_AS_F64), "too large");
    assert_contains(reread("3.5e38", TAUT_AS_F32), "too large");
}

TEST(the_longest_doubles_fit_when_written_in_full)
{
    const double extremes[] = {DBL_MAX, DBL_TRUE_MIN, nextafter(DBL_MIN, 0)};
    for (int i = 0; i < TAUT_COUNT_OF(extremes); i++)
        assert_string_equal(reread(format("%.1074f", extremes[i]), TAUT_AS_WRITTEN),
                            reread(format("%a", extremes[i]), TAUT_AS_WRITTEN));
}

TEST(rounding_agrees_with_the_c_library)
{
    static const char *const halfway[] = {"9007199254740993", "9007199254740995", "16777217",
                                          "0x1p-1075",        "0x3p-1075",        "0x1p-150",
                                          "0x1.8p-150"};
    for (int i = 0; i < rounds(3000); i++) {
        int spread = i % 2 ? 330 : 48;
        const char *text = i < TAUT_COUNT_OF(halfway)
                               ? halfway[i]
                               : format("-%d.%de%d", random_below(10), random_below(1 << 30),
                                        random_below(2 * spread) - spread);
        double wide = strtod(text, NULL), narrow = strtof(text, NULL);
        if (isfinite(wide))
            assert_string_equal(reread(text, TAUT_AS_F64), reread(format("%a", wide), 0));
        if (isfinite(narrow))
            assert_string_equal(reread(text, TAUT_AS_F32), reread(format("%a", narrow), 0));
        taut_text shortest = {0};
        taut_decimal_add_double(&shortest, isfinite(wide) ? wide : 0);
        assert_true(strtod(keep_text(&shortest), NULL) == wide || !isfinite(wide));
    }
}

TEST(directed_decimal_rounding_agrees_with_mpfr)
{
    mpfr_t number;
    fmpq_t value;
    mpfr_init2(number, 64);
    fmpq_init(value);
    for (int i = 0; i < rounds(2000); i++) {
        double exact = ldexp(random_below(i % 2 ? 2001 : 1 << 30) - 1000, random_below(80) - 40);
        int digits = 1 + random_below(20), up = random_below(2);
        char expected[64];
        mpfr_set_d(number, exact, MPFR_RNDN);
        mpfr_snprintf(expected, sizeof expected, up ? "%.*RUe" : "%.*RDe", digits - 1, number);
        taut_rational_set_double(value, exact);
        taut_decimal_round(value, digits, up);
        taut_text out = {0};
        taut_decimal_add_exact(&out, value);
        assert_string_equal(keep_text(&out), reread(expected, TAUT_AS_WRITTEN));
    }
    mpfr_clear(number);
    fmpq_clear(value);
}
