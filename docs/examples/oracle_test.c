/* A unit test with taut as its oracle. The function under test finds the way round one box.
 *
 *     cc oracle_test.c $(pkg-config --cflags --libs taut) -lm && ./a.out
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <taut.h>

static const char yard[] = "POLYGON ((0 0, 10 0, 10 10, 0 10), (4 3, 4 7, 6 7, 6 3))";

/* From (0, from) to (10, to), for heights between 3 and 7. */
static double length_round_box(double from, double to)
{
    return 2 + fmin(hypot(4, 7 - from) + hypot(4, 7 - to), hypot(4, from - 3) + hypot(4, to - 3));
}

/* The tolerance is applied exactly, and a refutation comes with its reason. */
static bool is_certified(taut_context *context, const taut_domain *domain, double from, double to,
                         double length)
{
    char row[200];
    snprintf(row, sizeof row, "{\"s\":[0,%.17g],\"t\":[10,%.17g],\"length\":%.17g}", from, to,
             length);
    taut_claims *claims = NULL;
    taut_verdict *verdict = NULL;
    if (taut_claims_parse(&claims, context, row, strlen(row), "answer") != TAUT_OK ||
        taut_check(&verdict, context, domain, claims, 0) != TAUT_OK)
        printf("%s\n", taut_context_message(context));
    bool holds = verdict && taut_verdict_outcome(verdict) == TAUT_CERTIFIED;
    if (verdict && !holds) {
        char *why = taut_verdict_explanation(verdict);
        printf("%s: %s\n", row, why);
        taut_string_free(why);
    }
    taut_verdict_free(verdict);
    taut_claims_free(claims);
    return holds;
}

int main(void)
{
    taut_context *context = taut_context_new();
    taut_domain *domain = NULL;
    int failures = taut_context_set(context, "rel", "1e-15") != TAUT_OK ||
                   taut_domain_parse(&domain, context, yard, strlen(yard), "yard") != TAUT_OK;
    for (int i = 0; domain && i < 81; i++) {
        int row = i / 9, column = i % 9;
        double from = 3 + row / 2.0, to = 3 + column / 2.0;
        failures += !is_certified(context, domain, from, to, length_round_box(from, to));
    }
    puts("The straight line must be refuted:");
    failures += domain && is_certified(context, domain, 5, 5, 10);
    printf("%d failures\n", failures);
    taut_domain_free(domain);
    taut_context_free(context);
    taut_thread_cleanup();
    return failures > 0;
}
