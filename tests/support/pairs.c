#include "tests/support/pairs.h"

static void release_pairs(void *pairs)
{
    taut_pairs_free(pairs);
}

const taut_pairs *pairs_of(pairs_finder find, taut_context *context, const taut_domain *domain,
                           taut_case which)
{
    taut_pairs *pairs = NULL;
    if (find(&pairs, context, domain, which) != TAUT_OK)
        fail_msg("%s", taut_context_message(context));
    keep(pairs, release_pairs);
    if (taut_pairs_undecided(pairs) > 0)
        fail_msg("case %d is undecided on %.700s", which, wkt_of(context, domain));
    return pairs;
}

double pairs_number(const taut_pairs *pairs, size_t index, taut_pair_value which)
{
    taut_real *real = taut_pairs_value(pairs, index, which);
    double number = taut_real_to_double(real);
    taut_real_free(real);
    return number;
}

const char *pairs_json(taut_context *context, const taut_pairs *pairs)
{
    assert_int_equal(taut_write_pairs(capture(TAUT_FORMAT_JSON), context, pairs), TAUT_OK);
    return format("%s", written());
}

const char *case_domain(const char *name)
{
    return contents_of(source_file(format("tests/data/%s.wkt", name)));
}

const char *generated_domain(const char *family, int vertices, int index)
{
    return shell("taut-fuzz generate --family %s --vertices %d --seed %d", family, vertices,
                 index + 1)
        .out;
}
