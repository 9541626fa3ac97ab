/* Runs all tests, or those whose name holds the argument or TAUT_TEST_NAME: a share in a process on
 * each core, or on TAUT_TEST_JOBS of them, and then their output in turn. */
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "exact/support/array.h"
#include "exact/support/random.h"

typedef struct {
    const char *name;
    void (*run)(void);
} test;

static TAUT_ARRAY(test) tests;
static uint64_t random_state;

void register_test(const char *name, void (*run)(void))
{
    TAUT_PUSH(&tests, (test){name, run});
}

int rounds(int usual)
{
    const char *multiplier = getenv("TAUT_TEST_MULTIPLIER");
    return multiplier ? (int)fmax(1, usual * strtod(multiplier, NULL)) : usual;
}

void skip_in_a_short_run(void)
{
    enum { SOME_ROUNDS = 100 };
    if (rounds(SOME_ROUNDS) < SOME_ROUNDS)
        skip();
}

int random_below(int limit)
{
    return (int)(taut_random(&random_state) % (uint32_t)limit);
}

static void run_seeded(void **state)
{
    const test *chosen = *state;
    random_state = 0;
    for (const char *at = chosen->name; *at; at++)
        random_state = 131 * random_state + (unsigned char)*at;
    chosen->run();
}

static int clean_up(void **state)
{
    (void)state;
    remove_scratch_folder();
    release_kept();
    return 0;
}

static int run_share(const char *part, int share, int shares)
{
    struct CMUnitTest *chosen = TAUT_NEW(struct CMUnitTest, tests.count);
    size_t count = 0;
    int matches = 0;
    for (int i = 0; i < tests.count; i++)
        if (strstr(tests.at[i].name, part) && matches++ % shares == share)
            chosen[count++] =
                (struct CMUnitTest){tests.at[i].name, run_seeded, NULL, clean_up, &tests.at[i]};
    int failures =
        count ? _cmocka_run_group_tests("taut", chosen, count, NULL, NULL) : matches == 0;
    free(chosen);
    taut_thread_cleanup();
    return failures != 0;
}

static bool finish_share(pid_t child, FILE *log)
{
    int status = -1;
    bool has_passed = child > 0 && waitpid(child, &status, 0) == child && status == 0;
    rewind(log);
    for (int c; (c = fgetc(log)) != EOF;)
        putchar(c);
    fclose(log);
    return has_passed;
}

int main(int argc, char **argv)
{
    enum { MOST_SHARES = 16 };
    const char *name = getenv("TAUT_TEST_NAME"), *jobs = getenv("TAUT_TEST_JOBS");
    const char *part = argc > 1 ? argv[1] : name ? name : "";
    long wanted = jobs ? strtol(jobs, NULL, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    int shares = wanted < MOST_SHARES ? (int)wanted : MOST_SHARES;
    if (shares <= 1)
        return run_share(part, 0, 1);
    pid_t children[MOST_SHARES];
    FILE *logs[MOST_SHARES];
    for (int i = 0; i < shares; i++) {
        if ((logs[i] = tmpfile()) == NULL)
            return 1;
        if ((children[i] = fork()) != 0)
            continue;
        dup2(fileno(logs[i]), STDOUT_FILENO);
        dup2(fileno(logs[i]), STDERR_FILENO);
        return run_share(part, i, shares);
    }
    bool has_passed = true;
    for (int i = 0; i < shares; i++)
        has_passed = finish_share(children[i], logs[i]) && has_passed;
    return !has_passed;
}
