/* Runs all tests, or those whose name holds the argument. With TAUT_TEST_SHARE=K/N it runs every
 * Nth of those, from number K on. */
#include "tests/support.h"

#include <math.h>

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

int main(int argc, char **argv)
{
    struct CMUnitTest *chosen = TAUT_NEW(struct CMUnitTest, tests.count);
    size_t count = 0;
    char *share = getenv("TAUT_TEST_SHARE");
    long first = share ? strtol(share, &share, 10) : 0,
         step = share ? strtol(share + 1, NULL, 10) : 1;
    int matches = 0;
    for (int i = 0; i < tests.count; i++)
        if ((argc < 2 || strstr(tests.at[i].name, argv[1])) && matches++ % step == first)
            chosen[count++] =
                (struct CMUnitTest){tests.at[i].name, run_seeded, NULL, clean_up, &tests.at[i]};
    int failures =
        count ? _cmocka_run_group_tests("taut", chosen, count, NULL, NULL) : matches == 0;
    free(chosen);
    TAUT_RELEASE(&tests);
    taut_thread_cleanup();
    return failures != 0;
}
