#include "fuzz/settings.h"

#include <errno.h>
#include <signal.h>
#include <stddef.h>

#include "fuzz/families/families.h"

#define FOR(command) (1U << (command))
#define MAKERS (FOR(GENERATE) | FOR(RUN) | FOR(CORPUS))
#define DRIVERS (FOR(RUN) | FOR(SHRINK) | FOR(CORPUS))
#define ALL (MAKERS | DRIVERS)
#define AT(member) offsetof(settings, member)

enum { MOST_COUNT = 1000000000, MOST_VERTICES = 5000000 };

const char *const query_names[QUERY_KINDS] = {"path",   "visible",  "farthest", "root",
                                              "events", "diameter", "center"};

static const struct {
    const char *name, *operands, *summary, *example;
    int domains;
} commands[COMMANDS] = {
    {"generate", "[FLAGS]", "write seeded domains, one a line",
     "taut-fuzz generate --family pinches --vertices 30 --seed 7", 1},
    {"run", "[FLAGS] -- COMMAND...", "drive a program, judge its answers, and shrink its faults",
     "taut-fuzz run --no-pinches --out findings -- python3 adapter.py", 1000},
    {"shrink", "(FOLDER | DOMAIN QUERIES) [FLAGS] -- COMMAND...", "make a failing case small",
     "taut-fuzz shrink level.mesh level.scen -- ./adapter", 0},
    {"corpus", "(--out DIR [FLAGS] | DIR [FLAGS] -- COMMAND...)",
     "write cases with certified answers, or replay a folder of cases",
     "taut-fuzz corpus --domains 50 --out tests/corpus", 100},
};

typedef enum { SWITCH, STRING, COUNT, SPECIAL } flag_type;

typedef struct {
    const char *name, *value;
    unsigned commands;
    flag_type type;
    size_t offset;
    const char *summary;
} flag_spec;

static const flag_spec flags[] = {
    {"seed", "N", MAKERS, SPECIAL, 0, "the same seed gives the same cases (1)"},
    {"domains", "N", MAKERS, COUNT, AT(domains), "how many (generate 1, run 1000, corpus 100)"},
    {"family", "NAMES", MAKERS, SPECIAL, 0, "some of the families below, with commas (all)"},
    {"vertices", "N", MAKERS, COUNT, AT(vertices),
     "about so many a domain (small first, up to 40)"},
    {"ulps", NULL, MAKERS, SWITCH, AT(ulps), "move every domain's vertices by a few ulps"},
    {"from", "DOMAIN", MAKERS, STRING, AT(from), "cut and mutate this map instead"},
    {"queries", "KINDS", MAKERS, SPECIAL, 0,
     "some of path, visible, farthest, root, events, diameter, center (path)"},
    {"per-domain", "N", MAKERS, COUNT, AT(per_domain), "queries on each domain (32)"},
    {"numbers", "TYPE", ALL, SPECIAL, 0, "every number sent is exactly an f64, or an f32"},
    {"no-pinches", NULL, ALL, SWITCH, AT(no_pinches), "no boundary that touches itself"},
    {"no-boundary-ends", NULL, ALL, SWITCH, AT(no_boundary_ends), "no ends on the boundary"},
    {"no-islands", NULL, ALL, SWITCH, AT(no_islands), "one polygon only"},
    {"no-flat-vertices", NULL, ALL, SWITCH, AT(no_flat_vertices), "no angles of 180 degrees"},
    {"no-extremes", NULL, MAKERS, SWITCH, AT(no_extremes),
     "no slivers, far, tiny, huge or ulps, and no ends an ulp from the boundary"},
    {"pinch", "RULE", ALL, STRING, AT(pinch), "open or blocked (open)"},
    {"rel", "R", DRIVERS, STRING, AT(rel), "as for taut check (1e-9)"},
    {"abs", "A", DRIVERS, STRING, AT(abs), "as for taut check (0)"},
    {"snap", "D", DRIVERS, STRING, AT(snap), "as for taut check"},
    {"timeout", "SECONDS", DRIVERS, SPECIAL, 0,
     "a later reply is a hang (5; less once one is saved)"},
    {"time-limit", "SECONDS", ALL, SPECIAL, 0, "stop after so long"},
    {"ignore", "KINDS", DRIVERS, STRING, AT(ignore),
     "count these reasons as unsupported, with commas"},
    {"keep", "N", FOR(RUN), COUNT, AT(keep), "save so many findings of each kind (1)"},
    {"no-shrink", NULL, FOR(RUN), SWITCH, AT(no_shrink), "save findings as they were found"},
    {"out", "DIR", ALL, STRING, AT(out), "the folder for cases or findings (run: findings)"},
    {"format", "NAME", ALL, STRING, AT(format),
     "text, json or junit; for generate wkt, geojson or json"},
    {"output", "FILE", ALL, STRING, AT(output), "or -o: write there, in its extension's format"},
    {"stats", NULL, DRIVERS, SWITCH, AT(stats), "print the fuzzer's own speed"},
    {"quiet", NULL, ALL, SWITCH, AT(quiet), "show no progress"},
};

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

bool was_interrupted(void)
{
    return interrupted;
}

bool must_stop(const settings *s)
{
    return interrupted || (s->deadline > 0 && seconds_now() >= s->deadline);
}

void set_option(const settings *s, const char *name, const char *value)
{
    if (value && taut_context_set(s->context, name, value) != TAUT_OK)
        die("%s", taut_context_message(s->context));
}

static _Noreturn void overview(FILE *out)
{
    fputs("taut-fuzz: find, shrink and pin the faults of a path finder\n\n"
          "usage: taut-fuzz COMMAND [FLAGS]\n\n",
          out);
    for (int i = 0; i < COMMANDS; i++)
        fprintf(out, "  %-9s %s\n", commands[i].name, commands[i].summary);
    fputs("\ntaut-fuzz COMMAND --help lists the flags.\n"
          "Exit: 0 no fault, 1 a fault, 2 bad usage or input, 3 stopped with nothing to show.\n",
          out);
    exit(out == stdout ? EXIT_NO_FAULT : EXIT_BAD_USAGE);
}

static _Noreturn void help(command_kind command)
{
    printf("usage: taut-fuzz %s %s\n%s\n\n", commands[command].name, commands[command].operands,
           commands[command].summary);
    for (const flag_spec *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        if (!(flag->commands & FOR(command)))
            continue;
        int width = printf("  --%s %s", flag->name, flag->value ? flag->value : "");
        printf("%*s%s\n", 24 - width, "", flag->summary);
    }
    for (int i = 0; command != SHRINK && i < FAMILIES; i++)
        printf("%s  %-22s%s\n", i ? "" : "\nfamilies:\n", families[i].name, families[i].summary);
    printf("\nexample: %s\n", commands[command].example);
    exit(EXIT_NO_FAULT);
}

static uint64_t whole_number(const char *name, const char *value, uint64_t least, uint64_t most)
{
    char *end = NULL;
    errno = 0;
    unsigned long long number = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end || errno || number < least || number > most)
        die("--%s: it takes a whole number from %llu to %llu", name, (unsigned long long)least,
            (unsigned long long)most);
    return number;
}

static double seconds(const char *name, const char *value)
{
    char *end = NULL;
    double number = strtod(value, &end);
    if (end == value || *end || !(number > 0 && number <= MOST_COUNT))
        die("--%s: it takes a positive number of seconds", name);
    return number;
}

static const char *family_name(int index)
{
    return families[index].name;
}

static const char *query_name(int index)
{
    return query_names[index];
}

static unsigned set_of(const char *flag, const char *list, const char *(*name_of)(int), int count)
{
    unsigned set = 0;
    for (const char *at = list;; at++) {
        size_t length = strcspn(at, ",");
        int i = 0;
        while (i < count && (strlen(name_of(i)) != length || strncmp(name_of(i), at, length) != 0))
            i++;
        if (i == count) {
            fprintf(stderr, "taut-fuzz: --%s: '%.*s' is not one of", flag, (int)length, at);
            for (i = 0; i < count; i++)
                fprintf(stderr, " %s%s", name_of(i), i + 1 < count ? "," : "\n");
            exit(EXIT_BAD_USAGE);
        }
        set |= 1U << i;
        at += length;
        if (!*at)
            return set;
    }
}

static void apply(settings *s, const flag_spec *flag, const char *value)
{
    const char *name = flag->name;
    void *member = (char *)s + flag->offset;
    if (flag->type == STRING)
        *(const char **)member = value;
    else if (flag->type == COUNT)
        *(int *)member =
            (int)whole_number(name, value, 1, member == &s->domains ? MOST_COUNT : MOST_VERTICES);
    else if (strcmp(name, "seed") == 0)
        s->seed = whole_number(name, value, 0, UINT64_MAX);
    else if (strcmp(name, "family") == 0)
        s->families |= set_of(name, value, family_name, FAMILIES);
    else if (strcmp(name, "queries") == 0)
        s->queries = set_of(name, value, query_name, QUERY_KINDS);
    else if (strcmp(name, "timeout") == 0)
        s->timeout = seconds(name, value);
    else if (strcmp(name, "time-limit") == 0)
        s->deadline = seconds_now() + seconds(name, value);
    else if (strcmp(value, "f32") == 0 || strcmp(value, "f64") == 0)
        s->single_precision = value[1] == '3';
    else
        die("--numbers: '%s' is not one of f64, f32", value);
}

/* Returns the word after the flag and its value. */
static char **read_flag(settings *s, char **words)
{
    const char *word = *words++, *command = commands[s->command].name;
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : word;
    size_t length = strcspn(name, "=");
    for (const flag_spec *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        if (!(flag->commands & FOR(s->command)) || strlen(flag->name) != length ||
            strncmp(flag->name, name, length) != 0)
            continue;
        if (flag->type == SWITCH && !name[length])
            *((bool *)s + flag->offset) = true;
        else if (flag->type == SWITCH || (!name[length] && !*words))
            die("--%s takes %s", flag->name, flag->value ? "a value" : "no value");
        else
            apply(s, flag, name[length] ? name + length + 1 : *words++);
        return words;
    }
    die("%s has no flag %s; see taut-fuzz %s --help", command, word, command);
}

static void check_complete(const settings *s, int operands)
{
    bool complete = s->command == GENERATE ? !operands && !s->program
                    : s->command == RUN    ? !operands && s->program
                    : s->command == SHRINK ? operands && s->program
                    : s->program           ? operands + (s->out != NULL) == 1
                                           : !operands && s->out;
    if (!complete || operands > 2)
        die("usage: taut-fuzz %s %s", commands[s->command].name, commands[s->command].operands);
    if (s->from && s->families)
        die("--from and --family exclude each other");
}

void settings_parse(settings *s, int argc, char **argv)
{
    if (argc < 2 || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        overview(argc < 2 ? stderr : stdout);
    if (strcmp(argv[1], "--version") == 0) {
        printf("taut-fuzz %s\n", taut_version());
        exit(EXIT_NO_FAULT);
    }
    int command = 0, operands = 0;
    while (command < COMMANDS && strcmp(commands[command].name, argv[1]) != 0)
        command++;
    if (command == COMMANDS)
        die("there is no command '%s'; see taut-fuzz --help", argv[1]);
    *s = (settings){.command = (command_kind)command,
                    .seed = 1,
                    .domains = commands[command].domains,
                    .per_domain = 32,
                    .queries = 1U << PATH_QUERY,
                    .timeout = 5,
                    .keep = 1};
    for (char **words = argv + 2; *words && !s->program;) {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            help(s->command);
        if (strcmp(*words, "--") == 0)
            s->program = *++words ? words : NULL;
        else if (**words == '-')
            words = read_flag(s, words);
        else
            s->operands[operands++ > 0] = *words++;
    }
    check_complete(s, operands);

    s->context = taut_context_new();
    set_option(s, "numbers", s->single_precision ? "f32" : "f64");
    set_option(s, "pinch", s->pinch ? s->pinch : "open");
    set_option(s, "rel", s->rel);
    set_option(s, "abs", s->abs);
    set_option(s, "snap", s->snap);
    struct sigaction once = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &once, NULL);
    sigaction(SIGTERM, &once, NULL);
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
}
