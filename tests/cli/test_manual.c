/* The manual, the help and the list of symbols, held to the product. */
#include "tests/support/support.h"

#include <glob.h>

static void copy_examples(void)
{
    assert_int_equal(shell("cp -R '%s'/. . && cp '%s' . && chmod -R u+w .",
                           source_file("docs/examples"), source_file("fuzz/adapters/template.py"))
                         .exit_code,
                     0);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A line that ends with "..." is a start. */
static void check_output(const char *page, const char *command, const char *out, const char *shown)
{
    for (const char *line = shown; starts_with(line, "    ") && !starts_with(line, "    $ ");
         line = strchr(line, '\n') + 1) {
        int length = (int)strcspn(line += 4, "\n");
        bool is_cut = length >= 3 && starts_with(line + length - 3, "...");
        if (!starts_with(out, format("%.*s%s", length - 3 * is_cut, line, is_cut ? "" : "\n")))
            fail_msg("%s: %s\nshows   %.*s\nbut has %.300s", page, command, length, line, out);
        out += strcspn(out, "\n") + (strchr(out, '\n') != NULL);
    }
}

/* An indented line that starts with "taut " must answer or refute. After "$ " any command runs, and
 * what it prints must start with the lines below it. Returns how many it ran. */
static int run_page(const char *page)
{
    int count = 0;
    for (const char *line = contents_of(page); (line = strstr(line, "\n    ")) != NULL; line++) {
        bool has_output = starts_with(line + 5, "$ ");
        if (!has_output && !starts_with(line + 5, "taut "))
            continue;
        const char *start = line + 5 + (has_output ? 2 : 0), *end = strchr(start, '\n');
        const char *command = format("%.*s", (int)(end - start), start);
        run_result result = shell("exec 2>&1; HOME=$PWD; %s", command);
        if (result.exit_code > 1 && !(has_output && starts_with(end, "\n    taut")))
            fail_msg("%s: %s\nexit %d: %.300s", page, command, result.exit_code, result.out);
        if (has_output)
            check_output(page, command, result.out, end + 1);
        count++;
    }
    return count;
}

static void require_parallel(void)
{
    if (shell("parallel --version | grep GNU").exit_code != 0) {
        print_message("GNU parallel is absent\n");
        skip();
    }
}

TEST(manual_examples_run_and_print_what_they_show)
{
    glob_t pages;
    int count = 0;
    copy_examples();
    assert_int_equal(glob(source_file("README.md"), 0, NULL, &pages), 0);
    assert_int_equal(glob(source_file("docs/*.md"), GLOB_APPEND, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++)
        count += strstr(pages.gl_pathv[i], "/shards.md") ? 0 : run_page(pages.gl_pathv[i]);
    globfree(&pages);
    assert_true(count >= 25);
}

/* The second shard is killed while it works, and parallel runs that one again and no other. */
TEST(manual_examples_of_shards_run_and_survive_a_kill)
{
    require_parallel();
    copy_examples();
    assert_true(run_page(source_file("docs/shards.md")) >= 3);
    const char *all = "HOME=$PWD parallel --joblog jobs.log --resume-failed sh shard.sh ::: 1 2 3";
    put_file("shard.sh",
             "echo $1 >>started; test $1 = 2 && mkdir killed 2>/dev/null && kill='timeout -s KILL "
             "0.03'\n"
             "exec $kill taut decompose yard.wkt --case pb --shard $1/3 -o piece.$1 --format json "
             "--digits ${slow:-17}");
    assert_int_equal(shell("rm -f jobs.log; %s", all).exit_code, 1);
    assert_contains(shell("taut merge piece.*").err, "missing: 2/3");
    assert_int_equal(shell("%s", all).exit_code, 0);
    assert_string_equal(shell("sort started").out, "1\n2\n2\n3\n");
    assert_int_equal(shell("taut decompose yard.wkt --case pb -o whole.json; taut merge piece.* | "
                           "cmp - whole.json")
                         .exit_code,
                     0);
}

TEST(manual_links_lead_to_files_and_headings)
{
    run_result result =
        shell("cd '%s'; for page in README.md docs/*.md; do grep -o '](\\([^):]*\\))' $page | tr "
              "-d ']()' | while IFS='#' read -r file part; do "
              "target=$(dirname $page)/${file:-$(basename $page)}; test -e $target && { test -z "
              "\"$part\" || "
              "sed -n 's/^#* //p' $target | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\\n-' | grep -qx "
              "\"$part\"; } "
              "&& echo fine || echo \"lost: $page $file#$part\"; done; done | sort -u",
              source_file("."));
    assert_string_equal(result.out, "fine\n");
}

TEST(help_of_every_command_has_an_example_that_runs)
{
    copy_examples();
    shell("mkdir parts; taut decompose lake.wkt --case bb --shard 1/1 -o parts/1");
    char *rest = NULL,
         *names = format("%s", shell("taut --help | sed -n 's/^  \\([a-z]*\\) .*/\\1/p'").out);
    int count = 0;
    for (char *name = strtok_r(names, "\n", &rest); name;
         name = strtok_r(NULL, "\n", &rest), count++) {
        const char *example = strstr(shell("taut %s --help", name).out, "\nexample: ");
        assert_non_null(example);
        run_result result = shell("%s", example + strlen("\nexample: "));
        if (result.exit_code > 1)
            fail_msg("%s%s", example, result.err);
    }
    assert_int_equal(count, 13);
    assert_string_equal(shell("for c in generate run shrink corpus merge; do taut-fuzz $c --help; "
                              "done | grep -c '^example: taut-fuzz '")
                            .out,
                        "5\n");
}

TEST(help_suggests_the_word_that_was_meant)
{
    static const char *const cases[][2] = {{"taut daimeter", "did you mean diameter?"},
                                           {"taut centre", "did you mean center?"},
                                           {"taut decomp", "did you mean decompose?"},
                                           {"taut path x --form 1,1", "did you mean --from?"},
                                           {"taut map x -from 1,1", "did you mean --from?"},
                                           {"taut info x --thread=2", "did you mean --threads?"},
                                           {"taut-fuzz shrnk", "did you mean shrink?"},
                                           {"taut-fuzz run --domain 3", "did you mean --domains?"},
                                           {"taut zebra", "see taut --help"},
                                           {"taut info x --zebra", "see taut info --help"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result result = shell("%s", cases[i][0]);
        assert_contains(result.err, cases[i][1]);
        assert_int_equal(result.exit_code, 2);
    }
}

/* tests/installed.sh holds the two libraries to the same list. */
TEST(symbols_of_the_header_are_those_of_the_list)
{
    assert_string_equal(shell("grep -o 'taut_[a-z_]*(' '%s' | tr -d '(' | LC_ALL=C sort -u",
                              source_file("oracle/taut.h"))
                            .out,
                        contents_of(source_file("oracle/taut.symbols")));
}
