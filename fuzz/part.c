/* A part's data are numbers and strings in turn, each ended by a zero byte. */
#include "fuzz/part.h"

#include <limits.h>

#include "fuzz/store.h"

static const char command_name[] = "taut-fuzz run";
static const char *const formats[] = {
    [TAUT_FORMAT_TEXT] = "text", [TAUT_FORMAT_JSON] = "json", [TAUT_FORMAT_JUNIT] = "junit"};

static void put_setting(FILE *out, const char *name, const char *value)
{
    fprintf(out, "%s ", name);
    put_json_string(out, value ? value : "");
    fputc('\n', out);
}

/* Where a shard saves its findings, and for how long it may run, is its own matter. */
static void put_job(FILE *out, const settings *s)
{
    fprintf(out,
            "seed %llu\ndomains %d\nper-domain %d\nvertices %d\nfamilies %x\nqueries %x\nkeep "
            "%d\ntimeout %a\n",
            (unsigned long long)s->seed, s->domains, s->per_domain, s->vertices, s->families,
            s->queries, s->keep, s->timeout);
    const struct {
        const char *name;
        bool is_on;
    } switches[] = {{"ulps", s->ulps},
                    {"f32", s->single_precision},
                    {"no-pinches", s->no_pinches},
                    {"no-boundary-ends", s->no_boundary_ends},
                    {"no-islands", s->no_islands},
                    {"no-flat-vertices", s->no_flat_vertices},
                    {"no-extremes", s->no_extremes},
                    {"no-shrink", s->no_shrink}};
    for (int i = 0; i < COUNT_OF(switches); i++)
        fprintf(out, "%s %s\n", switches[i].name, switches[i].is_on ? "yes" : "no");
    const char *const strings[][2] = {{"pinch", s->pinch ? s->pinch : "open"},
                                      {"rel", s->rel ? s->rel : "1e-9"},
                                      {"abs", s->abs ? s->abs : "0"},
                                      {"snap", s->snap},
                                      {"ignore", s->ignore}};
    for (int i = 0; i < COUNT_OF(strings); i++)
        put_setting(out, strings[i][0], strings[i][1]);
    for (char **word = s->program; *word; word++)
        put_setting(out, "word of the program", *word);
    if (!s->from)
        return;
    shape map = read_shape(s, s->from);
    dice hash = {0};
    text wkt;
    text_begin(&wkt);
    put_wkt(wkt.out, &map);
    for (const char *at = text_end(&wkt); *at; at++)
        hash.state = roll(&hash) + (unsigned char)*at;
    fprintf(out, "from %016llx\n", (unsigned long long)hash.state);
    free(wkt.string);
    shape_clear(&map);
}

static void put_numbers(FILE *out, const long long *numbers, int count)
{
    for (int i = 0; i < count; i++)
        fprintf(out, "%lld%c", numbers[i], '\0');
}

static void put_data(FILE *out, const report *r)
{
    put_numbers(out,
                (long long[]){r->keep, r->domains, r->certified, r->refuted, r->unsupported,
                              r->group_count},
                6);
    fprintf(out, "%s%c", r->cut_short ? r->cut_short : "", '\0');
    for (const group *g = r->groups; g && g < r->groups + r->group_count; g++) {
        fprintf(out, "%s%c", g->kind, '\0');
        put_numbers(
            out, (long long[]){g->domains, g->first_domain, g->first_fault, g->example_count}, 4);
        for (const example *e = g->examples; e && e < g->examples + g->example_count; e++) {
            put_numbers(out, (long long[]){e->domain, e->vertices, e->repeats}, 3);
            fprintf(out, "%s%c%s%c", e->folder, '\0', e->detail, '\0');
        }
    }
}

void put_part(FILE *out, const report *r, const char *format)
{
    taut_sink sink = sink_to(out, TAUT_FORMAT_TEXT);
    for (int i = 0; i < COUNT_OF(formats); i++)
        sink.format = formats[i] && strcmp(formats[i], format) == 0 ? (taut_format)i : sink.format;
    text job, data;
    text_begin(&job);
    text_begin(&data);
    put_job(job.out, r->settings);
    put_data(data.out, r);
    text_end(&job);
    text_end(&data);
    if (taut_write_part(&sink, r->settings->sharder, command_name, job.string, data.string,
                        data.size) != TAUT_OK)
        out_of_memory();
    free(job.string);
    free(data.string);
}

typedef struct {
    const char *at, *end;
} cursor;

static const char *get_string(cursor *c)
{
    const char *string = c->at, *zero = memchr(string, '\0', (size_t)(c->end - string));
    if (!zero)
        die("a part is damaged: its data end early");
    c->at = zero + 1;
    return string;
}

static long long get_number(cursor *c, long long most)
{
    char *end = NULL;
    long long number = strtoll(get_string(c), &end, 10);
    if (*end || number < 0 || number > most)
        die("a part is damaged: its data make no sense");
    return number;
}

static void get_group(report *r, cursor *c)
{
    const char *kind = get_string(c);
    int domains = (int)get_number(c, INT_MAX / 2), first = (int)get_number(c, INT_MAX);
    int first_fault = (int)get_number(c, INT_MAX);
    group *g = report_fault(r, kind, first, first_fault);
    g->domains += domains - 1;
    for (long long count = get_number(c, INT_MAX); count > 0; count--) {
        example e = {.domain = (int)get_number(c, INT_MAX)};
        e.vertices = (int)get_number(c, INT_MAX);
        e.repeats = get_number(c, 1);
        e.folder = printed("%s", get_string(c));
        e.detail = printed("%s", get_string(c));
        APPEND(g->examples, g->example_count, e);
    }
}

static void get_report(report *r, cursor *c)
{
    long long *const counts[] = {&r->domains, &r->certified, &r->refuted, &r->unsupported};
    r->keep = (int)get_number(c, INT_MAX);
    for (int i = 0; i < COUNT_OF(counts); i++)
        *counts[i] += get_number(c, LLONG_MAX - *counts[i]);
    long long groups = get_number(c, INT_MAX);
    const char *cut_short = get_string(c);
    r->cut_short = *cut_short && !r->cut_short ? cut_short : r->cut_short;
    while (groups-- > 0)
        get_group(r, c);
}

static int by_first(const void *a, const void *b)
{
    const group *g = a, *h = b;
    return g->first_domain != h->first_domain ? g->first_domain - h->first_domain
                                              : g->first_fault - h->first_fault;
}

static int by_domain(const void *a, const void *b)
{
    return ((const example *)a)->domain - ((const example *)b)->domain;
}

/* Each shard has kept its own first examples, so the first of all are among those. */
void merge_parts(report *r, settings *s)
{
    r->parts = taut_parts_new();
    for (int i = 0; i < s->operand_count; i++)
        if (taut_parts_read(r->parts, s->context, s->operands[i]) != TAUT_OK)
            die("%s", taut_context_message(s->context));
    if (taut_parts_check(s->context, r->parts) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    if (strcmp(taut_parts_command(r->parts), command_name) != 0)
        die("%s: this is a part of %s, for taut merge", s->operands[0],
            taut_parts_command(r->parts));
    if (!chosen_format(s) && (int)taut_parts_format(r->parts) < COUNT_OF(formats))
        s->format = formats[taut_parts_format(r->parts)];
    size_t size = 0, index = 0;
    for (const char *data; (data = taut_parts_data(&size, r->parts, index++)) != NULL;)
        get_report(r, &(cursor){data, data + size});
    if (r->group_count > 0)
        qsort(r->groups, (size_t)r->group_count, sizeof *r->groups, by_first);
    for (group *g = r->groups; g && g < r->groups + r->group_count; g++) {
        if (g->example_count > 0)
            qsort(g->examples, (size_t)g->example_count, sizeof *g->examples, by_domain);
        group_keep_examples(g, r->keep);
    }
}
