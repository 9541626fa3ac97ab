/* taut inside a program with floating-point settings of its own. */
#include "tests/support/jobs.h"

#include <fenv.h>
#include <math.h>

enum { UPWARD = 1, DOWNWARD, TOWARD_ZERO, FLUSHING, SHORT_LONG_DOUBLES, TRAPPING, SETTINGS };

/* Those after the rounding modes exist on x86-64 only. */
static void choose_setting(int setting)
{
    static const int modes[SETTINGS] = {FE_TONEAREST, FE_UPWARD,    FE_DOWNWARD, FE_TOWARDZERO,
                                        FE_TONEAREST, FE_TONEAREST, FE_TONEAREST};
    fesetenv(FE_DFL_ENV);
    fesetround(modes[setting]);
#ifdef __x86_64__
    const unsigned flushing = 0x9fc0, trapping = 0x1900;
    const unsigned short short_significand = 0x27f;
    if (setting == FLUSHING || setting == TRAPPING)
        __asm__ volatile("ldmxcsr %0" : : "m"(*(setting == FLUSHING ? &flushing : &trapping)));
    if (setting == SHORT_LONG_DOUBLES)
        __asm__ volatile("fldcw %0" : : "m"(short_significand));
#endif
}

static unsigned current_setting(void)
{
    unsigned sse = 0;
    unsigned short x87 = 0;
#ifdef __x86_64__
    __asm__ volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
#endif
    return (sse >> 6 << 16 | x87) ^ (unsigned)fegetround() << 20;
}

static bool change_setting(void *setting)
{
    choose_setting(*(int *)setting);
    return false;
}

/* The domain is loaded under one setting and asked under the next, and a callback makes a third. */
static const char *answer_under(int setting, job it, const char *wkt, taut_format as)
{
    int next = setting ? 1 + setting % (SETTINGS - 1) : 0, third = next ? 1 + next % 3 : 0;
    taut_context *context = context_with("threads=2");
    taut_context_on_interrupt(context, change_setting, &third);
    choose_setting(setting);
    const taut_domain *domain = domain_of(context, wkt);
    choose_setting(next);
    unsigned before = current_setting();
    taut_status status = run_job(it, context, domain, as);
    unsigned after = current_setting();
    choose_setting(0);
    assert_int_equal(status, TAUT_OK);
    assert_int_equal(after, before);
    return written();
}

TEST(host_settings_change_no_byte_and_are_kept)
{
    const char *wkt =
        "POLYGON ((0 0, 9.1 0, 9 22/3, 0.1 7), (2 2.1, 10/3 5, 6.000000000000000000001 "
        "3.3))";
    const job jobs[] = {{JOB_PATH, 0, "10/3,5", "9.1,0"},
                        {JOB_VIEW, 0, "1/3,1/7", NULL},
                        {JOB_MAP, 0, "1/3,1/7", NULL},
                        {JOB_FARTHEST, 0, "10/3,5", NULL},
                        {JOB_DECOMPOSITION, TAUT_CASE_BP, NULL, NULL},
                        {JOB_DECOMPOSITION, TAUT_CASE_PP, NULL, NULL},
                        {JOB_ENVELOPE, TAUT_CASE_BB, NULL, NULL},
                        {JOB_DIAMETER, TAUT_CASE_PP, NULL, NULL},
                        {JOB_CENTER, TAUT_CASE_BB, NULL, NULL},
                        {JOB_INDEXED_PATH, TAUT_CASE_BP, "1/3,0", "5,6"}};
    for (int i = 0; i < TAUT_COUNT_OF(jobs); i++) {
        for (int setting = 1; setting < SETTINGS; setting++) {
            taut_format as = (i + setting) % 3 ? TAUT_FORMAT_JSON : TAUT_FORMAT_SVG;
            assert_where(strcmp(answer_under(0, jobs[i], wkt, as),
                                answer_under(setting, jobs[i], wkt, as)) == 0,
                         "job %d under setting %d", i, setting);
        }
    }
}

TEST(host_that_flushes_subnormals_still_gets_them)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, FRAME);
    const double least = 0x1p-1074;
    taut_xy *t = NULL;
    choose_setting(FLUSHING);
    taut_xy_from_doubles(&t, context, 3 * least, 4 * least);
    const char *text = keep_string(taut_xy_text(t));
    double length = taut_real_to_double(taut_path_length(path_of(context, domain, "0,0", text)));
    choose_setting(0);
    taut_xy_free(t);
    assert_true(length == 5 * least);
}

TEST(host_compiler_flags_that_break_ieee_754_are_refused)
{
    static const char *const flags[] = {"-ffast-math",
                                        "-Ofast",
                                        "-ffinite-math-only",
                                        "-funsafe-math-optimizations",
                                        "-freciprocal-math",
                                        "-fno-signed-zeros",
                                        "-fsingle-precision-constant"};
    const char *header = source_file("exact/floating_point.h");
    if (shell("gcc -x c -fsyntax-only -ffp-contract=fast -fno-math-errno %s", header).exit_code ==
        127)
        skip();
    assert_int_equal(shell("gcc -x c -fsyntax-only -ffp-contract=fast %s", header).exit_code, 0);
    for (int i = 0; i < TAUT_COUNT_OF(flags); i++)
        assert_contains(shell("gcc -x c -fsyntax-only %s %s", flags[i], header).err,
                        "needs IEEE 754");
}

TEST(host_flint_without_thread_local_storage_is_refused)
{
    put_file("shared.c", "#include \"exact/arithmetic.h\"\n#undef TAUT_EXACT_ARITHMETIC_H\n"
                         "#undef FLINT_USES_TLS\n#include \"exact/arithmetic.h\"\n");
    const char *errors = shell("gcc -fsyntax-only -I%s shared.c", source_file(".")).err;
    if (strstr(errors, "not found") || strstr(errors, "No such file"))
        skip();
    assert_contains(errors, "thread-local storage");
}
