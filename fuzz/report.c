#include "fuzz/report.h"

#include <limits.h>
#include <time.h>
#include <unistd.h>

#include "fuzz/part.h"
#include "fuzz/store.h"

const char *chosen_format(const settings *s)
{
    static const char *const extensions[][2] = {
        {".json", "json"}, {".jsonl", "json"}, {".xml", "junit"}, {".geojson", "geojson"}};
    const char *extension = s->output ? strrchr(s->output, '.') : NULL;
    for (int i = 0; !s->format && extension && i < COUNT_OF(extensions); i++)
        if (strcmp(extension, extensions[i][0]) == 0)
            return extensions[i][1];
    return s->format;
}

static bool format_is(const settings *s, const char *name)
{
    return strcmp(chosen_format(s) ? chosen_format(s) : "text", name) == 0;
}

void report_init(report *r, const settings *s)
{
    *r = (report){.settings = s, .keep = s->keep};
    if (!format_is(s, "text") && !format_is(s, "json") && !format_is(s, "junit"))
        die("--format: '%s' is not one of text, json, junit", chosen_format(s));
}

void group_keep_examples(group *g, int count)
{
    for (; g->example_count > count; g->example_count--) {
        free(g->examples[g->example_count - 1].folder);
        free(g->examples[g->example_count - 1].detail);
    }
}

void report_clear(report *r)
{
    for (group *g = r->groups; g && g < r->groups + r->group_count; g++) {
        group_keep_examples(g, 0);
        free(g->examples);
    }
    free(r->groups);
    taut_parts_free(r->parts);
}

void report_count(report *r, const judgement *j)
{
    r->domains++;
    r->certified += j->certified;
    r->refuted += j->refuted;
    r->unsupported += j->unsupported;
}

group *report_fault(report *r, const char *kind, int domain, int fault)
{
    int i = 0;
    while (i < r->group_count && strcmp(r->groups[i].kind, kind) != 0)
        i++;
    if (i == r->group_count)
        APPEND(r->groups, r->group_count, (group){.kind = kind, .first_domain = INT_MAX});
    group *g = &r->groups[i];
    g->first_fault = domain < g->first_domain ? fault : g->first_fault;
    g->first_domain = domain < g->first_domain ? domain : g->first_domain;
    g->domains++;
    return g;
}

void group_add_example(group *g, int domain, char *folder, const trial *t, const fault *f,
                       bool repeats)
{
    APPEND(g->examples, g->example_count,
           (example){folder, printed("%s", f->detail), domain, t->shape.point_count, repeats});
}

void report_progress(report *r, int total, const char *doing)
{
    double now = seconds_now();
    if (r->settings->quiet || (!doing && now < r->last_progress + 0.1) || !isatty(STDERR_FILENO))
        return;
    r->last_progress = now;
    fprintf(stderr, "\r%lld of %d domains, %lld answers certified, %d kinds of fault%s%s\033[K",
            r->domains, total, r->certified, r->group_count, doing ? "; shrinking " : "",
            doing ? doing : "");
}

static void put_example(FILE *out, const example *e, const char *indent)
{
    fprintf(out, "%s%s (%d vertices%s)\n%s  ", indent, e->folder, e->vertices,
            e->repeats ? "" : "; it was not repeated on a fresh process", indent);
    for (const char *at = e->detail; *at && strcmp(at, "\n") != 0; at++)
        fprintf(out, "%c%s%s", *at, *at == '\n' ? indent : "", *at == '\n' ? "    " : "");
    fputc('\n', out);
}

static void put_text(FILE *out, const report *r)
{
    for (int i = 0; i < r->group_count; i++) {
        const group *g = &r->groups[i];
        fprintf(out, "%s: in %d of %lld domains, first at index %d\n", g->kind, g->domains,
                r->domains, g->first_domain);
        for (int j = 0; j < g->example_count; j++)
            put_example(out, &g->examples[j], "  ");
    }
    fprintf(out, "%s in %lld domains: %lld answers certified, %lld refuted, %lld unsupported\n",
            r->group_count ? "faults" : "no fault", r->domains, r->certified, r->refuted,
            r->unsupported);
    if (r->cut_short)
        fprintf(out, "stopped early: %s\n", r->cut_short);
}

static void put_json(FILE *out, const report *r)
{
    fprintf(out,
            "{\"domains\":%lld,\"certified\":%lld,\"refuted\":%lld,\"unsupported\":%lld,"
            "\"partial\":%s,\"findings\":[",
            r->domains, r->certified, r->refuted, r->unsupported, r->cut_short ? "true" : "false");
    for (int i = 0; i < r->group_count; i++) {
        const group *g = &r->groups[i];
        fprintf(out, "%s{\"kind\":\"%s\",\"domains\":%d,\"first\":%d,\"examples\":[", i ? "," : "",
                g->kind, g->domains, g->first_domain);
        for (int j = 0; j < g->example_count; j++) {
            const example *e = &g->examples[j];
            fprintf(out, "%s{\"vertices\":%d,\"repeats\":%s,\"folder\":", j ? "," : "", e->vertices,
                    e->repeats ? "true" : "false");
            put_json_string(out, e->folder);
            fputs(",\"detail\":", out);
            put_json_string(out, e->detail);
            fputc('}', out);
        }
        fputs("]}", out);
    }
    fputs("]}\n", out);
}

/* A failing test case for each kind of fault, or one that passes. */
static void put_junit(FILE *out, const report *r)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    for (int inner = 0; inner < 2; inner++)
        fprintf(out, "%s name=\"taut-fuzz\" tests=\"%d\" failures=\"%d\" errors=\"0\">\n",
                inner ? "  <testsuite" : "<testsuites", r->group_count ? r->group_count : 1,
                r->group_count);
    if (r->group_count == 0)
        fprintf(out, "    <testcase classname=\"taut-fuzz\" name=\"no fault\">%s</testcase>\n",
                r->certified ? "" : "<skipped message=\"no answer was judged\"/>");
    for (int i = 0; i < r->group_count; i++) {
        const group *g = &r->groups[i];
        text examples;
        text_begin(&examples);
        for (int j = 0; j < g->example_count; j++)
            put_example(examples.out, &g->examples[j], "");
        fprintf(out,
                "    <testcase classname=\"taut-fuzz\" name=\"%s\">\n"
                "      <failure type=\"%s\" message=\"in %d of %lld domains\">",
                g->kind, g->kind, g->domains, r->domains);
        put_xml_text(out, text_end(&examples));
        free(examples.string);
        fputs("</failure>\n    </testcase>\n", out);
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
}

/* The processor time of this process leaves out the program's. */
static void print_speed(const report *r)
{
    double own = (double)clock() / CLOCKS_PER_SEC;
    long long queries = r->certified + r->refuted + r->unsupported;
    fprintf(stderr, "%lld queries in %.3f s of the fuzzer's own time: %.0f a second\n", queries,
            own, (double)queries / own);
}

int report_finish(report *r)
{
    const settings *s = r->settings;
    if (r->last_progress > 0)
        fputs("\r\033[K", stderr);
    text file;
    text_begin(&file);
    if (s->sharder)
        put_part(file.out, r, chosen_format(s) ? chosen_format(s) : "text");
    else
        (format_is(s, "json")    ? put_json
         : format_is(s, "junit") ? put_junit
                                 : put_text)(file.out, r);
    write_text(s->output, &file);
    if (s->output && !s->quiet)
        put_text(stderr, r);
    if (s->stats && !r->parts)
        print_speed(r);
    if (r->group_count > 0)
        return EXIT_REFUTED;
    if (s->sharder && r->domains == 0 && !r->cut_short)
        return EXIT_ANSWERED;
    if (r->certified == 0)
        fputs("taut-fuzz: no answer was certified, so nothing is known of the program\n", stderr);
    return was_interrupted() || r->certified == 0 ? EXIT_UNDECIDED : EXIT_ANSWERED;
}
