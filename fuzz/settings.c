#include "fuzz/settings.h"

#include <errno.h>
#include <signal.h>

#include "fuzz/families/families.h"
#include "oracle/cli/output.h"

#define MAKERS (FOR(GENERATE) | FOR(RUN) | FOR(CORPUS))
#define DRIVERS (FOR(RUN) | FOR(SHRINK) | FOR(CORPUS))
#define ALL (MAKERS | DRIVERS)
#define REPORTERS (ALL | FOR(MERGE))

enum { MOST_COUNT = 1000000000, MOST_VERTICES = 5000000 };

const char *const query_names[QUERY_KINDS] = {"path",   "visible",  "farthest", "root",
                                              "events", "diameter", "center"};

static const command_spec commands[COMMANDS + 1] = {
    {"generate", "[FLAGS]", "write seeded domains, one a line",
     "taut-fuzz generate --family pinches --vertices 30 --seed 7"},
    {"run", "[FLAGS] -- COMMAND...", "drive a program, judge its answers, and shrink its faults",
     "taut-fuzz run --no-pinches --out findings -- python3 adapter.py"},
    {"shrink", "(FOLDER | DOMAIN QUERIES) [FLAGS] -- COMMAND...", "make a failing case small",
     "taut-fuzz shrink level.mesh level.scen -- ./adapter"},
    {"corpus", "(--out DIR [FLAGS] | DIR [FLAGS] -- COMMAND...)",
     "write cases with certified answers, or replay a folder of cases",
     "taut-fuzz corpus --domains 50 --out tests/corpus"},
    {"merge", "PART... [FLAGS]", "write the one report of the shards of a run",
     "taut-fuzz merge parts/* -o report.xml"},
};

static const flag_spec flags[] = {
    {"seed", "N", MAKERS, "the same seed gives the same cases (1)"},
    {"domains", "N", MAKERS, "how many (generate 1, run 1000, corpus 100)"},
    {"family", "NAMES", MAKERS, "some of the families below, with commas (all)"},
    {"vertices", "N", MAKERS, "about so many a domain (small first, up to 40)"},
    {"ulps", NULL, MAKERS, "move every domain's vertices by a few ulps"},
    {"from", "DOMAIN", MAKERS, "cut and mutate this map instead"},
    {"queries", "KINDS", MAKERS,
     "some of path, visible, farthest, root, events, diameter, center (path)"},
    {"per-domain", "N", MAKERS, "queries on each domain (32)"},
    {"numbers", "TYPE", ALL, "f64 or f32: every number sent is exactly one"},
    {"no-pinches", NULL, ALL, "no boundary that touches itself"},
    {"no-boundary-ends", NULL, ALL, "no ends on the boundary"},
    {"no-islands", NULL, ALL, "one polygon only"},
    {"no-flat-vertices", NULL, ALL, "no angles of 180 degrees"},
    {"no-extremes", NULL, MAKERS,
     "no slivers, far, tiny, huge, ulps or plans; no ends an ulp from the boundary"},
    {"pinch", "RULE", ALL, "open or blocked (open)"},
    {"rel", "R", DRIVERS, "as for taut check (1e-9)"},
    {"abs", "A", DRIVERS, "as for taut check (0)"},
    {"snap", "D", DRIVERS, "as for taut check"},
    {"timeout", "SECONDS", DRIVERS, "a later reply is a hang (5; less once one is saved)"},
    {"time-limit", "SECONDS", ALL, "stop after so long"},
    {"ignore", "KINDS", DRIVERS, "count these reasons as unsupported, with commas"},
    {"keep", "N", FOR(RUN), "save so many findings of each kind (1)"},
    {"no-shrink", NULL, FOR(RUN), "save findings as they were found"},
    {"out", "DIR", ALL, "the folder for cases or findings (run: findings)"},
    {"shard", "K/N", FOR(RUN), "do share K of N, and write a part for taut merge"},
    {"format", "NAME", REPORTERS & ~FOR(GENERATE), "text, json or junit"},
    {"format", "NAME", FOR(GENERATE), "wkt, geojson or json"},
    {"output", "FILE", REPORTERS, "or -o: write there, in its extension's format"},
    {"stats", NULL, DRIVERS, "print the fuzzer's own speed"},
    {"threads", "N", FOR(MERGE), "this and the next four are taut merge's, and change no report"},
    {"digits", "N", FOR(MERGE), "the same"},
    {"time-limit", "SECONDS", FOR(MERGE), "the same"},
    {"no-filters", NULL, FOR(MERGE), "the same"},
    {"stats", NULL, FOR(MERGE), "the same"},
    {"quiet", NULL, REPORTERS, "show no progress"},
    {NULL, NULL, 0, NULL},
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

static void list_families(int command)
{
    for (int i = 0; (MAKERS & FOR(command)) && i < FAMILIES; i++)
        printf("%s  %-22s%s\n", i ? "" : "\nfamilies:\n", families[i].name, families[i].summary);
}

const program_spec this_program = {
    .name = "taut-fuzz",
    .summary = "find, shrink and pin the faults of a path finder",
    .operands = "[FLAGS]",
    .footer =
        "taut-fuzz COMMAND --help lists the flags.\n"
        "Exit: 0 no fault, 1 a fault, 2 bad usage or input, 3 stopped with nothing to show.\n",
    .commands = commands,
    .flags = flags,
    .add_to_help = list_families};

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
            exit(EXIT_BAD_INPUT);
        }
        set |= 1U << i;
        at += length;
        if (!*at)
            return set;
    }
}

/* Returns whether the flag is one that only sets a member. */
static bool apply_plainly(settings *s, const char *name, const char *value)
{
    const struct {
        const char *name, **string;
        int *count;
        bool *is_on;
    } members[] = {{"domains", .count = &s->domains},
                   {"vertices", .count = &s->vertices},
                   {"per-domain", .count = &s->per_domain},
                   {"keep", .count = &s->keep},
                   {"from", .string = &s->from},
                   {"pinch", .string = &s->pinch},
                   {"rel", .string = &s->rel},
                   {"abs", .string = &s->abs},
                   {"snap", .string = &s->snap},
                   {"ignore", .string = &s->ignore},
                   {"out", .string = &s->out},
                   {"format", .string = &s->format},
                   {"output", .string = &s->output},
                   {"ulps", .is_on = &s->ulps},
                   {"no-pinches", .is_on = &s->no_pinches},
                   {"no-boundary-ends", .is_on = &s->no_boundary_ends},
                   {"no-islands", .is_on = &s->no_islands},
                   {"no-flat-vertices", .is_on = &s->no_flat_vertices},
                   {"no-extremes", .is_on = &s->no_extremes},
                   {"no-shrink", .is_on = &s->no_shrink},
                   {"stats", .is_on = &s->stats},
                   {"quiet", .is_on = &s->quiet}};
    for (int i = 0; i < COUNT_OF(members); i++) {
        if (strcmp(members[i].name, name) != 0)
            continue;
        if (members[i].string)
            *members[i].string = value;
        if (members[i].is_on)
            *members[i].is_on = true;
        if (members[i].count)
            *members[i].count = (int)whole_number(
                name, value, 1, members[i].count == &s->domains ? MOST_COUNT : MOST_VERTICES);
        return true;
    }
    return false;
}

static void set_shard(settings *s, const char *value)
{
    s->sharder = s->sharder ? s->sharder : taut_context_new();
    if (taut_context_set(s->sharder, "shard", value) != TAUT_OK)
        die("%s", taut_context_message(s->sharder));
    if (strcmp(value, "none") == 0) {
        taut_context_free(s->sharder);
        s->sharder = NULL;
    }
}

static void apply(settings *s, const char *name, const char *value)
{
    if (apply_plainly(s, name, value) || s->command == MERGE)
        return;
    if (strcmp(name, "seed") == 0)
        s->seed = whole_number(name, value, 0, UINT64_MAX);
    else if (strcmp(name, "shard") == 0)
        set_shard(s, value);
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

static void check_complete(const settings *s)
{
    int operands = s->operand_count;
    bool complete = s->command == GENERATE ? !operands && !s->program
                    : s->command == RUN    ? !operands && s->program
                    : s->command == SHRINK ? operands && operands <= 2 && s->program
                    : s->command == MERGE  ? operands && !s->program
                    : s->program           ? operands + (s->out != NULL) == 1
                                           : !operands && s->out;
    if (!complete)
        exit(complain_of_usage(s->command));
    for (int i = 0; i <= operands; i++)
        if (output_replaces(s->output, i < operands ? s->operands[i] : s->from))
            exit(EXIT_BAD_INPUT);
    if (s->from && s->families)
        die("--from and --family exclude each other");
}

void settings_parse(settings *s, int argc, char **argv)
{
    static const int usual_domains[COMMANDS] = {[GENERATE] = 1, [RUN] = 1000, [CORPUS] = 100};
    int exit_code, command = read_command(&exit_code, argc, argv);
    if (command < 0)
        exit(exit_code);
    *s = (settings){.command = (command_kind)command,
                    .seed = 1,
                    .domains = usual_domains[command],
                    .operands = calloc((size_t)argc + 1, sizeof(char *)),
                    .per_domain = 32,
                    .queries = 1U << PATH_QUERY,
                    .timeout = 5,
                    .keep = 1};
    if (!s->operands)
        out_of_memory();
    for (char **words = argv + 2; *words && !s->program;) {
        const char *value = NULL;
        const flag_spec *flag = NULL;
        if (strcmp(*words, "--") == 0)
            s->program = *++words && command != MERGE ? words : NULL;
        else if (**words != '-' || !(*words)[1])
            s->operands[s->operand_count++] = *words++;
        else if ((flag = read_flag(&value, &words, command)) != NULL)
            apply(s, flag->name, value);
        else
            exit(EXIT_BAD_INPUT);
    }
    check_complete(s);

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

void settings_clear(settings *s)
{
    free(s->operands);
    taut_context_free(s->context);
    taut_context_free(s->sharder);
}
