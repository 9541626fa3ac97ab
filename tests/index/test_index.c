/* Indexes, compared with the search byte for byte. */
#include "tests/support/aims.h"
#include "tests/support/pairs.h"

#include "oracle/index/index.h"
#include "oracle/paths/path.h"

enum { TARGETS_FOR_SOURCE = 10 };

static const taut_case cases[] = {TAUT_CASE_BB, TAUT_CASE_BP, TAUT_CASE_PP};

typedef struct {
    long queries, searches, ties;
} tally;

static void release_index(void *index)
{
    taut_index_free(index);
}

static char *answer_of(const query_sampler *a, const taut_index *index, const taut_xy ends[2],
                       tally *counts)
{
    taut_path *path = NULL;
    uint64_t searches = taut_context_searches(a->context);
    taut_context_use_index(a->context, index);
    if (taut_path_find(&path, a->context, a->domain, &ends[0], &ends[1]) != TAUT_OK)
        fail_msg("%s", taut_context_message(a->context));
    taut_write_path(capture(TAUT_FORMAT_JSON), a->context, path);
    if (index) {
        counts->queries++;
        counts->searches += (long)(taut_context_searches(a->context) - searches);
        counts->ties += taut_path_ties(path) > 1;
    }
    taut_path_free(path);
    return taut_copy_string(written());
}

static void compare(const query_sampler *a, const taut_index *index, const taut_point points[2],
                    tally *counts)
{
    taut_xy ends[2];
    int swapped = random_below(4) == 0;
    for (int i = 0; i < 2; i++) {
        taut_xy_init(&ends[i]);
        taut_frame_leave(&ends[i], &a->domain->frame, &points[i ^ swapped]);
    }
    taut_index maps_alone = *index;
    maps_alone.lists = NULL;
    maps_alone.anchors = NULL;
    char *searched = answer_of(a, NULL, ends, counts);
    for (int i = 0; i < 2; i++) {
        char *indexed = answer_of(a, i ? &maps_alone : index, ends, i ? &(tally){0} : counts);
        if (strcmp(indexed, searched) != 0)
            fail_msg("case %d, blocked %d, filters %d\n%.300s\n%.300s\n%.300s",
                     taut_index_case(index), a->domain->pinches_blocked, !i, indexed, searched,
                     wkt_of(a->context, a->domain));
        free(indexed);
    }
    free(searched);
    taut_xy_clear(&ends[0]);
    taut_xy_clear(&ends[1]);
}

static bool is_allowed(const query_sampler *a, const taut_point *point, bool on_boundary)
{
    taut_site site = taut_locate(&a->context->kernel, a->domain, point);
    taut_place place = taut_site_place(a->domain, &site);
    return place != TAUT_PLACE_OUTSIDE && (!on_boundary || place != TAUT_PLACE_INTERIOR);
}

static bool is_inside(const query_sampler *a, const taut_point *point)
{
    return is_allowed(a, point, false) && !is_allowed(a, point, true);
}

static void check_case(tally *counts, taut_context *context, const taut_domain *domain,
                       taut_case which, int queries)
{
    taut_index *index = NULL;
    assert_int_equal(taut_index_build(&index, context, domain, which), TAUT_OK);
    keep(index, release_index);
    query_sampler a = {context, domain, decomposition_of(context, domain, TAUT_CASE_BP),
                       which == TAUT_CASE_PP ? decomposition_of(context, domain, which) : NULL};
    taut_point ends[2];
    taut_point_init(&ends[0]);
    taut_point_init(&ends[1]);
    for (long last = counts->queries + queries; counts->queries < last;) {
        taut_map *map = NULL;
        aim_source(&ends[0], &a, which != TAUT_CASE_PP);
        if (taut_map_of(&map, context, domain, &ends[0], TAUT_TARGETS_DOMAIN) != TAUT_OK)
            continue;
        for (int i = 0; i < TARGETS_FOR_SOURCE; i++) {
            aim_target(&ends[1], &a, map, which == TAUT_CASE_BB);
            if (is_allowed(&a, &ends[1], which == TAUT_CASE_BB))
                compare(&a, index, ends, counts);
        }
        taut_map_free(map);
    }
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
}

static void check_domain(tally counts[3], const char *options, const char *wkt, int last_case,
                         int queries)
{
    taut_context *context = context_with(format("all max-paths=40 %s", options));
    const taut_domain *domain = domain_of(context, wkt);
    for (int i = 0; i <= last_case; i++)
        check_case(&counts[i], context, domain, cases[i], queries);
}

/* Only sources on a curve, or within rounding of an irrational event, may be left to the search. */
static void check_counts(const tally counts[3])
{
    for (int i = 0; i < 3 && counts[i].queries > 0; i++) {
        print_message("%s: %ld queries, %ld with ties, %ld searched\n", taut_case_names[cases[i]],
                      counts[i].queries, counts[i].ties, counts[i].searches);
        assert_true(counts[i].searches * 8 < counts[i].queries);
    }
}

TEST(indexes_answer_as_the_search_on_general_domains)
{
    tally counts[3] = {{0}};
    check_domain(counts, "threads=2", case_domain("three_triangles"), 2, rounds(3000));
    check_domain(counts, "", "POLYGON ((-4 -4, 4 -4, 4 4, -4 4), (-3 -1, 3 1, 0 1/64))", 2,
                 rounds(3000));
    check_domain(counts, "threads=2", case_domain("nine_quads"), 1, rounds(3000));
    check_counts(counts);
}

TEST(indexes_answer_as_the_search_on_symmetric_domains)
{
    tally counts[3] = {{0}};
    check_domain(counts, "", FRAME, 2, rounds(1000));
    check_domain(counts, "no-filters", FRAME, 2, rounds(500));
    check_domain(counts, "", case_domain("window"), 2, rounds(3000));
    check_domain(counts, "pinch=open", PINCHED, 2, rounds(1000));
    check_domain(counts, "pinch=blocked", PINCHED, 2, rounds(1000));
    check_counts(counts);
    assert_true(counts[0].ties > 0 && counts[1].ties > 0 && counts[2].ties > 0);
}

TEST(indexes_answer_as_the_search_on_every_family)
{
    static const char *const families[] = {"general",   "grid",    "collinear", "ties",
                                           "symmetric", "pinches", "spiral",    "maze",
                                           "nonconvex", "islands", "inner"};
    tally counts[3] = {{0}};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        const char *family = families[round % TAUT_COUNT_OF(families)],
                   *rule = random_below(2) ? "pinch=open" : "pinch=blocked";
        check_domain(counts, rule, generated_domain(family, 8, round), 2, 300);
        check_domain(counts, rule, generated_domain(family, 20, round), 1, 300);
        release_kept();
    }
    check_counts(counts);
}

TEST(indexes_answer_as_the_search_on_lattice_scenes_in_every_pose)
{
    tally counts[3] = {{0}};
    for (int round = 0; round < rounds(10); round++) {
        scene drawn = small_scene(round % 2 ? SCENE_GRID : SCENE_TRIANGLES, 24);
        check_domain(counts, random_below(2) ? "overlap pinch=open" : "overlap pinch=blocked",
                     scene_wkt(&drawn, false, (pose)(round % POSES)), 1, 300);
        release_kept();
    }
    check_counts(counts);
}

/* An index without its maps has only the shortlists, and leaves the rest to the search. */
TEST(index_shortlists_answer_nearly_all_random_queries)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, case_domain("four_quads"));
    for (int i = 0; i < 2; i++) {
        taut_index *index = NULL;
        assert_int_equal(taut_index_build(&index, context, domain, cases[i]), TAUT_OK);
        keep(index, release_index);
        taut_top_record *top = (void *)&index->words.at[index->top];
        top->edges = top->vertices = 0;
        query_sampler a = {context, domain, NULL, NULL};
        tally counts = {0};
        while (counts.queries < 1000) {
            taut_point ends[2];
            for (int end = 0; end < 2; end++) {
                int edge = random_below(taut_edge_count(domain));
                int far =
                    end && i ? random_below(taut_vertex_count(domain)) : taut_edge_to(domain, edge);
                taut_simplex_param param = {
                    1,
                    {taut_vertex_point(domain, taut_edge_from(domain, edge)),
                     taut_vertex_point(domain, far)},
                    false};
                taut_point_init(&ends[end]);
                taut_point_set_in_simplex(&ends[end], &param,
                                          &(fmpq){1 + random_below(10006), 10007});
            }
            if (is_allowed(&a, &ends[1], false))
                compare(&a, index, ends, &counts);
            taut_point_clear(&ends[0]);
            taut_point_clear(&ends[1]);
        }
        assert_in_range(counts.searches, 0, 100);
    }
}

/* Likewise for the anchors' lists. Random ends have no ties here, and lie on no ray. */
TEST(index_anchors_answer_random_queries_inside_the_domain)
{
    const char *const domains[] = {case_domain("nine_quads"), PINCHED, PINCHED};
    for (int i = 0; i < TAUT_COUNT_OF(domains); i++) {
        taut_context *context = context_with(i == 2 ? "pinch=blocked" : "");
        const taut_domain *domain = domain_of(context, domains[i]);
        taut_index bare = {.domain = domain,
                           .which = TAUT_CASE_PP,
                           .words = {(int[TAUT_MOST_FIELDS]){0}, 1, 1},
                           .hints = domain->hints,
                           .anchors = taut_anchor_lists_new(&context->kernel, domain)};
        query_sampler a = {context, domain, NULL, NULL};
        tally counts = {0};
        while (counts.queries < rounds(2000)) {
            taut_point ends[2];
            for (int end = 0; end < 2; end++) {
                taut_simplex_param param = {2, {0}, false};
                for (int k = 0, n = taut_vertex_count(domain), at = random_below(n); k < 3; k++)
                    param.corners[k] =
                        taut_vertex_point(domain, (at += 1 + random_below(n / 3)) % n);
                taut_point_init(&ends[end]);
                taut_point_set_in_simplex(
                    &ends[end], &param,
                    (fmpq[]){{1 + random_below(5000), 10007}, {1 + random_below(5000), 10009}});
            }
            if (is_inside(&a, &ends[0]) && is_inside(&a, &ends[1]))
                compare(&a, &bare, ends, &counts);
            taut_point_clear(&ends[0]);
            taut_point_clear(&ends[1]);
        }
        taut_anchor_lists_free(bare.anchors);
        print_message("%ld searched, %ld with ties\n", counts.searches, counts.ties);
        assert_in_range(counts.searches, counts.ties,
                        i ? counts.queries / 4 : counts.queries / 200);
    }
}
