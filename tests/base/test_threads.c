/* Every threaded path, on more threads than it has cores, and small enough for ThreadSanitizer. */
#include "tests/support/pairs.h"

TEST(threads_change_no_command)
{
    static const char *const commands[] = {"path two.wkt --queries rows.csv",
                                           "check two.wkt rows.csv",
                                           "path two.wkt --queries rows.csv --index two.index",
                                           "decompose frame.wkt --case bp --minpoly",
                                           "decompose frame.wkt --case pp",
                                           "decompose two.wkt --case tree-p",
                                           "envelope two.wkt --case bb",
                                           "envelope frame.wkt --case pb",
                                           "diameter two.wkt",
                                           "diameter frame.wkt --case bb --method decomposition",
                                           "center two.wkt",
                                           "center frame.wkt --case pb",
                                           "info frame.wkt --general-position",
                                           "merge part.1 part.2"};
    put_file("frame.wkt", FRAME);
    put_file("two.wkt", contents_of(source_file("tests/data/index-1/domain.wkt")));
    taut_text rows = {0};
    for (int i = 0; i < 600; i++)
        taut_text_format(&rows, "0,%d/100,9,%d/100,10\n", i, random_below(800));
    put_file("rows.csv", keep_text(&rows));
    assert_int_equal(
        shell("set -e; taut index two.wkt --case bp --threads 4 -o two.index; for k in 1 2; do "
              "taut decompose two.wkt --case pb --locate 1,1 --threads 4 --shard $k/2 -o part.$k; "
              "done")
            .exit_code,
        0);
    for (int i = 0; i < TAUT_COUNT_OF(commands); i++) {
        run_result one = shell("taut %s --format json --threads 1", commands[i]);
        run_result many = shell("taut %s --format json --threads 4", commands[i]);
        if (one.exit_code > 1 || many.exit_code != one.exit_code || strcmp(one.out, many.out) != 0)
            fail_msg("%s: exit %d and %d\n%.2000s", commands[i], one.exit_code, many.exit_code,
                     many.err);
    }
}
