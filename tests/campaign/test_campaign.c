/* The campaign's own judging: it passes taut, and refutes a taut whose output is altered. */
#include "tests/support/support.h"

/* Runs the campaign on a taut whose standard output goes through a script of sed. */
static run_result campaign(const char *script, const char *flags)
{
    if (shell("python3 -c 'from itertools import pairwise'").exit_code != 0)
        skip();
    put_file("altered", format("#!/bin/sh\ntaut \"$@\" >\"$0.out\"; code=$?\n"
                               "sed -E '%s' \"$0.out\"; exit $code\n",
                               script));
    put_file("lake.wkt", contents_of(source_file("docs/examples/lake.wkt")));
    return shell("chmod +x altered; python3 -B '%s' --build \"$(dirname \"$(command -v taut)\")\" "
                 "--taut altered --out out --jobs 1 --time-limit 60 --domains 1 %s",
                 source_file("tests/campaign/campaign.py"), flags);
}

TEST(campaign_passes_right_results_and_refutes_planted_faults)
{
    skip_in_a_short_run();
    const char *flags = "--from lake.wkt --checks path,view,map,center-bb --shrink 0";
    assert_int_equal(campaign("", flags).exit_code, 0);
    run_result run = campaign("/^[{]\"line\"/s/\"ties\":1/\"ties\":2/; " /* of a batch's paths */
                              "s/\"vertices\":[[][[][0-9,]+[]],/\"vertices\":[/; " /* of a view */
                              "s/(\"distance\":[^l]*lo\":\"[0-9]+[.][0-9]{30})[0-9]*/\\1/g; "
                              "/\"centers\"/s/(\"value\":[^l]*lo\":\")/\\11/",
                              flags);
    assert_int_equal(run.exit_code, 1);
    assert_contains(run.out, "path-lake-1\n    ties:");
    assert_contains(run.out, "view-lake-1\n    visible-vertices:");
    assert_contains(run.out, "map-lake-1\n    vertex-distance:");
    assert_contains(run.out, "center-bb-lake-1\n    not-attained:");
}

TEST(campaign_shrinks_a_fault_to_the_one_hole_that_it_needs)
{
    skip_in_a_short_run();
    run_result run = campaign("s/\"holes\":[1-9]/\"holes\":0/", "--from lake.wkt --checks info");
    assert_int_equal(run.exit_code, 1);
    const char *info = shell("taut info out/info-lake-1/domain.wkt --format json").out;
    assert_contains(info, "\"holes\":1,");
    assert_lacks(info, "\"vertices\":10");
}

TEST(campaign_tells_two_builds_apart_by_any_format)
{
    skip_in_a_short_run();
    const char *flags = "--from lake.wkt --checks info --shrink 0 --against \"$(command -v taut)\"";
    assert_int_equal(campaign("", flags).exit_code, 0);
    assert_contains(campaign("s/<svg /<svg  /", flags).out, "builds-differ");
}

TEST(campaign_counts_a_crash_as_wrong_and_exit_3_as_undecided)
{
    skip_in_a_short_run();
    const char *flags = "--from lake.wkt --checks info --shrink 0";
    run_result run = campaign("'; kill -SEGV $$; '", flags);
    assert_int_equal(run.exit_code, 1);
    assert_contains(run.out, "crash: signal 11");
    assert_int_equal(campaign("'; exit 3; '", flags).exit_code, 0);
    assert_contains(shell("cat out/runs.csv").out, "info,lake,1,10,undecided,");
}
