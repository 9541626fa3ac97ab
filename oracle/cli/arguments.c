#include "oracle/cli/arguments.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "oracle/cli/output.h"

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
    p->parsed->has_format = found->name != NULL;
    return 0;
}

/* Which of the cases a command has is for the library to say. */
static int choose_case(parser *p)
{
    static const char *const names[] = {"tree-b", "bb", "bp", "pb", "pp", "tree-p"};
    const command_spec *spec = &this_program.commands[p->parsed->command];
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
        return complain_of_usage(p->parsed->command);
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
    if (strcmp(name, "shard") == 0)
        parsed->is_shard = strcmp(value, "none") != 0;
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

static int read_operand(arguments *parsed, char *word)
{
    if (parsed->command == MERGE)
        parsed->parts[parsed->part_count++] = word;
    else if (!parsed->domain)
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
    bool complete = parsed->domain || parsed->part_count > 0;
    if (parsed->command == PATH)
        complete &= parsed->rows ? !parsed->from && !parsed->to : parsed->from && parsed->to;
    else if (parsed->command == VISIBLE || parsed->command == MAP || parsed->command == FARTHEST)
        complete &= parsed->from != NULL;
    else if (parsed->command == CHECK)
        complete &= parsed->rows != NULL;
    else if (parsed->command == INDEX)
        complete &= parsed->output != NULL;
    if (!complete)
        return complain_of_usage(parsed->command);
    if (parsed->is_shard && (parsed->from || parsed->picture))
        return complain("--shard: %s does not divide", parsed->from ? "one query" : "--picture");
    if (is_standard(parsed->domain) + is_standard(parsed->rows) + is_standard(parsed->index) > 1)
        return complain("only one of the files can be standard input");
    return 0;
}

/* A conversion holds all that its input does. */
static int protect_inputs(const arguments *parsed)
{
    const char *const inputs[] = {parsed->command == CONVERT ? NULL : parsed->domain, parsed->rows,
                                  parsed->index};
    for (int i = 0; i < 3 + parsed->part_count; i++) {
        const char *input = i < 3 ? inputs[i] : parsed->parts[i - 3];
        if (output_replaces(parsed->output, input) || output_replaces(parsed->picture, input))
            return EXIT_BAD_INPUT;
    }
    return 0;
}

static int read_word(parser *p, bool *flags_allowed)
{
    char *word = *p->next;
    if (*flags_allowed && word[0] == '-' && word[1] && strcmp(word, "--") != 0) {
        const char *value = NULL;
        const flag_spec *flag = read_flag(&value, &p->next, p->parsed->command);
        return flag ? apply_flag(p, flag->name, value) : EXIT_BAD_INPUT;
    }
    p->next++;
    if (!*flags_allowed || strcmp(word, "--") != 0)
        return read_operand(p->parsed, word);
    *flags_allowed = false;
    return 0;
}

bool parse_arguments(arguments *parsed, int *exit_code, taut_context *context, int argc,
                     char **argv)
{
    int command = read_command(exit_code, argc, argv);
    if (command < 0)
        return false;
    *parsed = (arguments){.command = (command_kind)command,
                          .parts = calloc((size_t)argc, sizeof(char *))};
    parser p = {parsed, context, NULL, NULL, argv + 2};
    bool flags_allowed = true, has_failed = !parsed->parts;
    while (!has_failed && *p.next)
        has_failed = read_word(&p, &flags_allowed);
    has_failed = has_failed || check_complete(parsed) || choose_case(&p) || choose_format(&p) ||
                 protect_inputs(parsed);
    *exit_code = has_failed ? EXIT_BAD_INPUT : EXIT_ANSWERED;
    return !has_failed;
}
