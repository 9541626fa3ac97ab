#include "oracle/cli/arguments.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

#include "oracle/cli/usage.h"

/* A name of a format or an extension of a file, and the format. */
typedef struct {
    const char *name;
    taut_format format;
} format_name;

static const format_name format_names[] = {
    {"text", TAUT_FORMAT_TEXT},       {"json", TAUT_FORMAT_JSON},  {"csv", TAUT_FORMAT_CSV},
    {"geojson", TAUT_FORMAT_GEOJSON}, {"svg", TAUT_FORMAT_SVG},    {"junit", TAUT_FORMAT_JUNIT},
    {"wkt", TAUT_FORMAT_WKT},         {"jsonl", TAUT_FORMAT_JSON}, {"ndjson", TAUT_FORMAT_JSON},
    {"xml", TAUT_FORMAT_JUNIT},       {NULL, TAUT_FORMAT_TEXT}};

typedef struct {
    arguments *parsed;
    taut_context *context;
    const char *format, *which;
    char **next; /* the list ends with NULL */
} parser;

int complain(const char *format, ...)
{
    va_list list;
    va_start(list, format);
    fputs("taut: ", stderr);
    vfprintf(stderr, format, list);
    fputc('\n', stderr);
    va_end(list);
    return EXIT_BAD_INPUT;
}

static const format_name *find_format(const char *name)
{
    const format_name *found = format_names;
    while (found->name && strcasecmp(found->name, name) != 0)
        found++;
    return found;
}

static int choose_format(parser *p)
{
    const char *extension = p->parsed->output ? strrchr(p->parsed->output, '.') : NULL;
    const format_name *found = find_format(p->format ? p->format : extension ? extension + 1 : "");
    if (p->format && !found->name)
        return complain("--format: '%s' is not one of text, json, csv, geojson, svg, junit, wkt",
                        p->format);
    static const char *const foreign[] = {".png", ".jpg", ".pdf", ".html", ".tsv", ".xlsx", NULL};
    for (int i = 0; !p->format && extension && foreign[i]; i++)
        if (strcasecmp(extension, foreign[i]) == 0)
            return complain("-o: taut writes no %s files; see --format", extension);
    p->parsed->format = found->format;
    return 0;
}

/* Which of the cases a command has is for the library to say. */
static int choose_case(parser *p)
{
    static const char *const names[] = {"tree-b", "bb", "bp", "pb", "pp", "tree-p"};
    const command_spec *spec = &command_specs[p->parsed->command];
    p->parsed->which = TAUT_CASE_PP;
    for (int i = 0; p->which && i <= TAUT_CASE_TREE_P; i++) {
        if (strcasecmp(p->which, names[i]) == 0) {
            p->parsed->which = (taut_case)i;
            return 0;
        }
    }
    if (p->which)
        return complain("--case: there is no case '%s'; usage: taut %s %s", p->which, spec->name,
                        spec->operands);
    if (p->parsed->command == DECOMPOSE || p->parsed->command == ENVELOPE ||
        p->parsed->command == INDEX)
        return complain("usage: taut %s %s", spec->name, spec->operands);
    return 0;
}

static int apply_flag(parser *p, const char *name, const char *value)
{
    arguments *parsed = p->parsed;
    const struct {
        const char *name, **value;
    } kept[] = {{"from", &parsed->from},       {"to", &parsed->to},
                {"queries", &parsed->rows},    {"output", &parsed->output},
                {"picture", &parsed->picture}, {"format", &p->format},
                {"case", &p->which},           {"index", &parsed->index}};
    for (size_t i = 0; i < sizeof kept / sizeof kept[0]; i++) {
        if (strcmp(name, kept[i].name) == 0) {
            *kept[i].value = value;
            return 0;
        }
    }
    if (strcmp(name, "targets") == 0 && strcasecmp(value, "b") != 0 && strcasecmp(value, "p") != 0)
        return complain("--targets: '%s' is not b (the boundary) or p (the whole domain)", value);
    if (strcmp(name, "targets") == 0)
        parsed->targets = strcasecmp(value, "b") == 0 ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN;
    else if (strcmp(name, "stats") == 0)
        parsed->stats = true;
    else if (strcmp(name, "quiet") == 0)
        parsed->quiet = true;
    else if (taut_context_set(p->context, name, value) != TAUT_OK)
        return complain("%s", taut_context_message(p->context));
    return 0;
}

/* A value is taken as it comes, so that it may start with a minus sign. */
static int read_flag(parser *p, const char *word)
{
    const char *command = command_specs[p->parsed->command].name;
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : word;
    size_t length = strcspn(name, "=");
    const flag_spec *flag = flag_specs;
    while (flag->name && (strlen(flag->name) != length || strncmp(flag->name, name, length) != 0 ||
                          !(flag->commands >> p->parsed->command & 1)))
        flag++;
    if (!flag->name)
        return complain("%s has no flag %s; see taut %s --help", command, word, command);
    const char *value = name[length] ? name + length + 1 : NULL;
    if (!flag->value)
        return value ? complain("--%s takes no value", flag->name)
                     : apply_flag(p, flag->name, "yes");
    if (!value && !*p->next)
        return complain("--%s needs a value: %s", flag->name, flag->value);
    return apply_flag(p, flag->name, value ? value : *p->next++);
}

static int read_operand(arguments *parsed, const char *word)
{
    if (!parsed->domain)
        parsed->domain = word;
    else if (parsed->command == CHECK && !parsed->rows)
        parsed->rows = word;
    else
        return complain("there is one argument too many: %s", word);
    return 0;
}

static int is_standard(const char *file)
{
    return file && strcmp(file, "-") == 0;
}

static int check_complete(const arguments *parsed)
{
    bool complete = parsed->domain != NULL;
    if (parsed->command == PATH)
        complete &= parsed->rows ? !parsed->from && !parsed->to : parsed->from && parsed->to;
    else if (parsed->command == VISIBLE || parsed->command == MAP || parsed->command == FARTHEST)
        complete &= parsed->from != NULL;
    else if (parsed->command == CHECK)
        complete &= parsed->rows != NULL;
    else if (parsed->command == INDEX)
        complete &= parsed->output != NULL;
    const command_spec *spec = &command_specs[parsed->command];
    if (!complete)
        return complain("usage: taut %s %s", spec->name, spec->operands);
    if (is_standard(parsed->domain) + is_standard(parsed->rows) + is_standard(parsed->index) > 1)
        return complain("only one of the files can be standard input");
    return 0;
}

static int read_words(parser *p)
{
    bool flags_allowed = true;
    for (const char *word; (word = *p->next) != NULL;) {
        p->next++;
        int failure = 0;
        if (flags_allowed && strcmp(word, "--") == 0)
            flags_allowed = false;
        else if (flags_allowed && word[0] == '-' && word[1])
            failure = read_flag(p, word);
        else
            failure = read_operand(p->parsed, word);
        if (failure)
            return failure;
    }
    return check_complete(p->parsed) || choose_case(p) ? EXIT_BAD_INPUT : choose_format(p);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static command_kind find_command(const char *name)
{
    int command = 0;
    while (command < COMMANDS && strcmp(command_specs[command].name, name) != 0)
        command++;
    return (command_kind)command;
}

bool parse_arguments(arguments *parsed, int *exit_code, taut_context *context, int argc,
                     char **argv)
{
    *exit_code = argc < 2 ? EXIT_BAD_INPUT : EXIT_ANSWERED;
    bool help = argc >= 2 && (asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0);
    if (argc < 2 + help) {
        print_overview(help ? stdout : stderr);
        return false;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("taut %s\n", taut_version());
        return false;
    }
    *parsed = (arguments){.command = find_command(argv[1 + help])};
    if (parsed->command == COMMANDS) {
        *exit_code = complain("there is no command '%s'; see taut --help", argv[1 + help]);
        return false;
    }
    for (int i = 2; i < argc; i++)
        help |= asks_for_help(argv[i]);
    if (help) {
        print_command_help(parsed->command);
        return false;
    }
    parser p = {parsed, context, NULL, NULL, argv + 2};
    *exit_code = read_words(&p);
    return *exit_code == 0;
}
