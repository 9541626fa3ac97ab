#include "oracle/cli/syntax.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "oracle/taut.h"

enum { LONGEST_NAME = 24, FAR = 100 };

int complain(const char *format, ...)
{
    va_list list;
    va_start(list, format);
    fprintf(stderr, "%s: ", this_program.name);
    vfprintf(stderr, format, list);
    fputc('\n', stderr);
    va_end(list);
    return EXIT_BAD_INPUT;
}

int complain_of_usage(int command)
{
    const command_spec *spec = &this_program.commands[command];
    return complain("usage: %s %s %s", this_program.name, spec->name, spec->operands);
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* The letters to add, drop, change or swap with their neighbours, in any case. */
static int count_edits(const char *word, size_t length, const char *name, size_t size)
{
    int edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= length; i++) {
        for (size_t j = 0; j <= size; j++) {
            edits[i][j] = (int)(i + j);
            if (i == 0 || j == 0)
                continue;
            edits[i][j] =
                least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                      edits[i - 1][j - 1] + (tolower((unsigned char)word[i - 1]) != name[j - 1]));
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[length][size];
}

/* A slip is an edit in three letters, or a name cut short. FAR for anything else. */
static int distance(const char *word, size_t length, const char *name)
{
    size_t size = strlen(name);
    if (length > LONGEST_NAME || size > LONGEST_NAME)
        return FAR;
    int edits = count_edits(word, length, name, size);
    if (edits <= 1 + (size >= 6) + (size >= 10))
        return edits;
    return length >= 3 && strncmp(word, name, length) == 0 ? FAR - 1 : FAR;
}

static void print_overview(FILE *out)
{
    fprintf(out, "%s: %s\n\nusage: %s COMMAND %s\n\n", this_program.name, this_program.summary,
            this_program.name, this_program.operands);
    for (const command_spec *spec = this_program.commands; spec->name; spec++)
        fprintf(out, "  %-9s %s\n", spec->name, spec->summary);
    fprintf(out, "\n%s", this_program.footer);
}

static void print_help(int command)
{
    const command_spec *spec = &this_program.commands[command];
    printf("%s %s: %s\n\nusage: %s %s %s\n\n", this_program.name, spec->name, spec->summary,
           this_program.name, spec->name, spec->operands);
    for (const flag_spec *flag = this_program.flags; flag->name; flag++) {
        if (!(flag->commands & FOR(command)))
            continue;
        int width = printf("  --%s %s", flag->name, flag->value ? flag->value : "");
        printf("%*s%s\n", 24 - width, "", flag->summary);
    }
    if (this_program.add_to_help)
        this_program.add_to_help(command);
    printf("\nexample: %s\n", spec->example);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int find_command(const char *word)
{
    const command_spec *nearest = NULL;
    int best = FAR;
    for (const command_spec *spec = this_program.commands; spec->name; spec++) {
        if (strcmp(spec->name, word) == 0)
            return (int)(spec - this_program.commands);
        nearest = distance(word, strlen(word), spec->name) < best ? spec : nearest;
        best = least(best, distance(word, strlen(word), spec->name));
    }
    if (nearest)
        complain("there is no command '%s'; did you mean %s?", word, nearest->name);
    else
        complain("there is no command '%s'; see %s --help", word, this_program.name);
    return -1;
}

int read_command(int *exit_code, int argc, char **argv)
{
    *exit_code = argc < 2 ? EXIT_BAD_INPUT : EXIT_ANSWERED;
    bool help = argc >= 2 && (asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0);
    if (argc < 2 + help) {
        print_overview(help ? stdout : stderr);
        return -1;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("%s %s\n", this_program.name, taut_version());
        return -1;
    }
    int command = find_command(argv[1 + help]);
    *exit_code = command < 0 ? EXIT_BAD_INPUT : EXIT_ANSWERED;
    for (int i = 2; i < argc && strcmp(argv[i], "--") != 0; i++)
        help |= asks_for_help(argv[i]);
    if (help && command >= 0)
        print_help(command);
    return help ? -1 : command;
}

static const flag_spec *find_flag(const char *word, const char *name, size_t length, int command)
{
    const flag_spec *nearest = NULL;
    int best = FAR;
    for (const flag_spec *flag = this_program.flags; flag->name; flag++) {
        if (!(flag->commands & FOR(command)))
            continue;
        if (name != word + 1 && strlen(flag->name) == length &&
            strncmp(flag->name, name, length) == 0)
            return flag;
        nearest = distance(name, length, flag->name) < best ? flag : nearest;
        best = least(best, distance(name, length, flag->name));
    }
    const char *own = this_program.commands[command].name;
    if (nearest)
        complain("%s has no flag %s; did you mean --%s?", own, word, nearest->name);
    else
        complain("%s has no flag %s; see %s %s --help", own, word, this_program.name, own);
    return NULL;
}

/* A value is taken as it comes, so that it may start with a minus sign. */
const flag_spec *read_flag(const char **value, char ***words, int command)
{
    const char *word = *(*words)++;
    const char *name = strcmp(word, "-o") == 0 ? "output" : word + 1 + (word[1] == '-');
    size_t length = strcspn(name, "=");
    const flag_spec *flag = find_flag(word, name, length, command);
    if (!flag)
        return NULL;
    if (!flag->value && name[length]) {
        complain("--%s takes no value", flag->name);
        return NULL;
    }
    if (flag->value && !name[length] && !**words) {
        complain("--%s needs a value: %s", flag->name, flag->value);
        return NULL;
    }
    *value = !flag->value ? "yes" : name[length] ? name + length + 1 : *(*words)++;
    return flag;
}
