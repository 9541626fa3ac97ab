/* Solves one system of taut.h for the campaign, and writes its roots as JSON.
 *
 *   solve-system SECONDS FILE
 *
 * Each line of the file is one of these, where END is s or t and a point is X,Y:
 *
 *   point END A | segment END A B | box END A B    the range of an end
 *   line END A [B]                                 taut_system_add_line
 *   path EXTRA BEND...                             taut_system_add_path
 *   probe EXTRA BEND...                            a path whose excess is wanted at each root
 *
 * The exit code is 2 for a file that cannot be used, and 3 if anything is undecided. */
#include "oracle/taut.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 8, MOST_LINES = 32, LONGEST_LINE = 4096, DIGITS = 60 };
enum { EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

typedef struct {
    char text[LONGEST_LINE];
    const char *keyword, *argument; /* within the text */
    taut_xy *points[MOST_POINTS];
    size_t count;
} statement;

static void require(bool holds, const char *cause)
{
    if (!holds) {
        fprintf(stderr, "solve-system: %s\n", cause);
        exit(EXIT_BAD_INPUT);
    }
}

static void require_ok(taut_status status, const taut_context *context)
{
    if (status == TAUT_STOPPED)
        exit(EXIT_UNDECIDED);
    require(status == TAUT_OK, taut_context_message(context));
}

static void parse(statement *s, taut_context *context)
{
    s->keyword = strtok(s->text, " \n");
    s->argument = strtok(NULL, " \n");
    require(s->keyword && s->argument, "a line has fewer than two words");
    for (const char *word; (word = strtok(NULL, " \n"));) {
        require(s->count < MOST_POINTS, "a line has too many points");
        require_ok(taut_xy_parse(&s->points[s->count++], context, word), context);
    }
}

static bool is(const statement *s, const char *keyword)
{
    return strcmp(s->keyword, keyword) == 0;
}

static const taut_xy *const *bends_of(const statement *s)
{
    return (const taut_xy *const *)s->points;
}

static taut_status add(taut_system *system, taut_context *context, const statement *s)
{
    if (is(s, "probe"))
        return TAUT_OK;
    if (is(s, "path"))
        return taut_system_add_path(system, context, bends_of(s), s->count, s->argument);
    taut_system_end end = s->argument[0] == 's' ? TAUT_END_S : TAUT_END_T;
    require(s->count > 0, "a line has no point");
    if (is(s, "line"))
        return taut_system_add_line(system, context, end, s->points[0], s->points[1]);
    if (is(s, "point"))
        return taut_system_place(system, context, end, TAUT_AT_POINT, s->points[0], NULL);
    require(s->count == 2 && (is(s, "segment") || is(s, "box")), "a line is not understood");
    return taut_system_place(system, context, end, is(s, "box") ? TAUT_IN_BOX : TAUT_ON_SEGMENT,
                             s->points[0], s->points[1]);
}

static void put_doubles(const char *key, const double *numbers)
{
    printf(",\"%s\":[\"%a\",\"%a\",\"%a\",\"%a\"]", key, numbers[0], numbers[1], numbers[2],
           numbers[3]);
}

static void put_root(const taut_roots *roots, size_t index)
{
    taut_root_facts facts = taut_roots_at(roots, index);
    printf("\"dimension\":%d", facts.dimension);
    put_doubles("low", facts.low);
    put_doubles("high", facts.high);
    for (int which = TAUT_S_X; which <= TAUT_DISTANCE; which++) {
        taut_real *value = taut_roots_value(roots, index, (taut_pair_value)which);
        char *digits = taut_real_lower(value, DIGITS);
        printf("%s\"%s\"", which == TAUT_S_X ? ",\"values\":[" : ",", digits);
        taut_string_free(digits);
        taut_real_free(value);
    }
    putchar(']');
}

/* False if a sign has no proof. */
static bool put_excesses(taut_context *context, const taut_roots *roots, size_t index,
                         const statement *statements, int count)
{
    bool is_proved = true;
    fputs(",\"excess\":[", stdout);
    for (int i = 0, written = 0; i < count; i++) {
        const statement *s = &statements[i];
        int sign = 0;
        if (!is(s, "probe"))
            continue;
        require_ok(
            taut_roots_excess(&sign, context, roots, index, bends_of(s), s->count, s->argument),
            context);
        printf("%s%d", written++ ? "," : "", sign);
        is_proved = is_proved && sign != TAUT_NO_PROOF;
    }
    putchar(']');
    return is_proved;
}

int main(int argc, char **argv)
{
    static statement statements[MOST_LINES];
    require(argc == 3, "usage: solve-system SECONDS FILE");
    FILE *in = fopen(argv[2], "r");
    require(in != NULL, "the file cannot be read");
    taut_context *context = taut_context_new();
    taut_system *system = taut_system_new();
    int count = 0;
    for (; fgets(statements[count].text, LONGEST_LINE, in); count++) {
        require(count + 1 < MOST_LINES, "the file has too many lines");
        parse(&statements[count], context);
        require_ok(add(system, context, &statements[count]), context);
    }
    fclose(in);

    taut_roots *roots = NULL;
    require_ok(taut_context_set(context, "time-limit", argv[1]), context);
    require_ok(taut_system_solve(&roots, context, system), context);
    bool is_decided = taut_roots_undecided(roots) == 0;
    putchar('[');
    for (size_t index = 0; is_decided && index < taut_roots_count(roots); index++) {
        fputs(index ? ",{" : "{", stdout);
        put_root(roots, index);
        is_decided = put_excesses(context, roots, index, statements, count);
        putchar('}');
    }
    puts("]");

    taut_roots_free(roots);
    taut_system_free(system);
    for (int i = 0; i < count; i++)
        for (size_t k = 0; k < statements[i].count; k++)
            taut_xy_free(statements[i].points[k]);
    taut_context_free(context);
    taut_thread_cleanup();
    return is_decided ? 0 : EXIT_UNDECIDED;
}
