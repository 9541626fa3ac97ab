/* Shortest paths with known answers. */
#include "tests/support/support.h"

#include "exact/arithmetic.h"
#include "oracle/io/read/json.h"

static const taut_json_value *member(const taut_json *json, const taut_json_value *object,
                                     const char *key)
{
    const taut_json_value *value = NULL;
    taut_json_member(&value, context_with(""), json, object, key);
    assert_non_null(value);
    return value;
}

static const char *string_of(const taut_json *json, const taut_json_value *value)
{
    taut_span text = taut_json_text(json, value);
    return format("%.*s", (int)text.size, text.at);
}

static const char *options_of(const taut_json *json, const taut_json_value *flags)
{
    const char *options = "";
    TAUT_JSON_EACH (flag, flags) {
        const char *word = string_of(json, flag);
        options =
            word[0] == '-' ? format("%s %s", options, word + 2) : format("%s=%s", options, word);
    }
    return options;
}

static void assert_54_digits(const taut_real *length, const char *expected)
{
    mpfr_t a, b;
    mpfr_inits2(300, a, b, (mpfr_ptr)NULL);
    mpfr_set_str(a, keep_string(taut_real_upper(length, 60)), 10, MPFR_RNDN);
    mpfr_set_str(b, expected, 10, MPFR_RNDN);
    mpfr_reldiff(a, a, b, MPFR_RNDN);
    double difference = mpfr_get_d(a, MPFR_RNDN);
    mpfr_clears(a, b, (mpfr_ptr)NULL);
    assert_true(difference < 1e-54);
}

static void run_case(const taut_json *json, const taut_json_value *row, const char *more)
{
    taut_context *context =
        context_with(format("%s %s", options_of(json, member(json, row, "flags")), more));
    taut_domain *domain = domain_of(context, string_of(json, member(json, row, "domain")));
    taut_path *path = path_of(context, domain, string_of(json, member(json, row, "s")),
                              string_of(json, member(json, row, "t")));
    assert_string_equal(keep_string(taut_path_ties_text(path)),
                        string_of(json, member(json, row, "ties")));
    const taut_json_value *length = member(json, row, "length");
    if (length->type == TAUT_JSON_NULL)
        assert_null(taut_path_length(path));
    else
        assert_54_digits(taut_path_length(path), string_of(json, length));
}

TEST(every_stored_case_gives_its_length_and_ties)
{
    taut_json json = {0};
    taut_scanner in =
        taut_scanner_over(taut_span_of(contents_of(source_file("tests/data/paths.jsonl"))), "");
    assert_int_equal(taut_json_parse(&json, context_with(""), &in), TAUT_OK);
    assert_int_equal(json.values.at[0].count, 18);
    TAUT_JSON_EACH (row, json.values.at) {
        run_case(&json, row, "");
        run_case(&json, row, "no-filters");
    }
    taut_json_clear(&json);
}

TEST(a_path_lists_its_ends_and_bends_only)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(
        context, "POLYGON ((0 0, 9 0, 9 9, 0 9), (1 1, 1 8, 2 8, 3 8, 3 1), (5 1, 5 8, 7 8, 7 1))");
    assert_string_equal(points_of(path_of(context, domain, "0,7", "8,7")), "0,7 1,8 7,8 8,7");
    assert_string_equal(points_of(path_of(context, domain, "1,8", "1,8")), "1,8 1,8");
    assert_string_equal(points_of(path_of(context, domain, "1,7", "3,7")), "1,7 1,8 3,8 3,7");
}

TEST(a_path_may_start_end_and_bend_at_a_blocked_pinch)
{
    taut_context *context = context_with("pinch=blocked");
    taut_domain *domain = domain_of(context, PINCHED);
    assert_string_equal(points_of(path_of(context, domain, "2,2", "1,3")), "2,2 1,3");
    assert_string_equal(points_of(path_of(context, domain, "3,1", "2,2")), "3,1 2,2");
    domain = domain_of(context,
                       "POLYGON ((-9 -9, 9 -9, 9 9, -9 9), (0 0, 8 1, 8 2), (0 0, 8 -1, 8 -2))");
    assert_string_equal(points_of(path_of(context, domain, "1,1", "1,-1")), "1,1 0,0 1,-1");
}

/* Each of 70 square holes in a row, with a narrow passage after each, doubles the number of
 * shortest paths. */
static const char *row_of_diamonds(void)
{
    taut_text wkt = {0};
    taut_text_add(&wkt, "POLYGON ((0 -9, 420 -9, 420 9, 0 9)");
    for (int x = 0; x < 420; x += 6)
        taut_text_format(&wkt,
                         ", (%d 0, %d 1, %d 0, %d -1), (%d 0, %d 9, %d 9), (%d 0, %d -9, %d -9)",
                         x + 2, x + 3, x + 4, x + 3, x + 6, x + 6, x + 5, x + 6, x + 6, x + 5);
    return format("%s)", keep_text(&wkt));
}

TEST(ties_are_counted_past_64_bits_and_listed_up_to_the_limit)
{
    taut_context *context = context_with("overlap all max-paths=3");
    taut_path *path = path_of(context, domain_of(context, row_of_diamonds()), "0,0", "420,0");
    assert_string_equal(keep_string(taut_path_ties_text(path)), "1180591620717411303424");
    assert_true(taut_path_ties(path) == UINT64_MAX);
    assert_int_equal(taut_write_path(capture(TAUT_FORMAT_JSON), context, path), TAUT_STOPPED);
    assert_contains(written(), "\"partial\":true");
}

TEST(a_cluster_far_below_double_precision_is_searched_exactly)
{
    taut_text wkt = {0};
    taut_text_add(&wkt, "POLYGON ((-1 -1, 1 -1, 1 1, -1 1)");
    for (int x = 1; x < 20; x += 2)
        for (int y = 1; y < 20; y += 2)
            taut_text_format(&wkt, ", (%de-90 %de-90, %de-90 %de-90, %de-90 %de-90, %de-90 %de-90)",
                             x, y, x + 1, y, x + 1, y + 1, x, y + 1);
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, format("%s)", keep_text(&wkt)));
    taut_path *path = path_of(context, domain, "0,0", "21e-90,21e-90");
    assert_int_equal(taut_path_ties(path), 2);
    assert_string_equal(points_of(path), "0,0 1e-90,2e-90 1.9e-89,2e-89 2.1e-89,2.1e-89");
}

TEST(a_point_outside_is_named)
{
    taut_context *context = context_with("");
    taut_path *path = NULL;
    assert_int_equal(taut_path_find(&path, context, domain_of(context, FRAME),
                                    xy_of(context, "0,0"), xy_of(context, "1.5,1.5")),
                     TAUT_OUTSIDE);
    assert_null(path);
    assert_contains(taut_context_message(context), "the end (1.5, 1.5) is outside");
}

TEST(reals_compare_exactly)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, FRAME);
    const taut_real *diagonal = taut_path_length(path_of(context, domain, "0,0", "3,3"));
    const taut_real *other = taut_path_length(path_of(context, domain, "3,0", "0,3"));
    const taut_real *nearly = taut_path_length(path_of(context, domain, "0,1e-300", "3,3"));
    assert_int_equal(taut_real_compare(context, diagonal, other), 0);
    assert_int_equal(taut_real_compare(context, nearly, other), -1);
    assert_string_equal(keep_string(taut_real_closed_form(diagonal)), "2*sqrt(5)");
}
