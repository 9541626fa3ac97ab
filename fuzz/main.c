/* taut-fuzz: its commands. */
#include <dirent.h>
#include <errno.h>

#include "fuzz/generator.h"
#include "fuzz/part.h"
#include "fuzz/shrink.h"
#include "fuzz/store.h"

/* A run ends once so many requests in a row got no answer at all. */
enum { HOPELESS_FROM_START = 5, HOPELESS_LATER = 50 };

static const char *why_stopped(void)
{
    return was_interrupted() ? "interrupted" : "the time limit was reached";
}

static void put_generated(FILE *out, const char *format, const trial *t)
{
    if (strcmp(format, "json") == 0) {
        put_request(out, t);
        return;
    }
    (strcmp(format, "geojson") == 0 ? put_geojson : put_wkt)(out, &t->shape);
    fputc('\n', out);
}

/* generate, and corpus when it writes. */
static int generate(const settings *s)
{
    const char *format = chosen_format(s) ? chosen_format(s) : "wkt";
    if (strcmp(format, "wkt") != 0 && strcmp(format, "text") != 0 &&
        strcmp(format, "geojson") != 0 && strcmp(format, "json") != 0)
        die("--format: '%s' is not one of wkt, geojson, json", format);
    generator g;
    generator_init(&g, s);
    text all;
    text_begin(&all);
    int index = 0;
    for (; index < s->domains && !must_stop(s); index++) {
        trial t = generator_trial(&g, index);
        if (s->out)
            free(save_case(s, s->out, &t, index));
        else
            put_generated(s->output ? all.out : stdout, format, &t);
        trial_clear(&t);
        if (ferror(stdout))
            die("standard output: cannot write: %s", strerror(errno));
    }
    write_text(s->out ? NULL : s->output, &all);
    generator_clear(&g);
    if (index < s->domains)
        fprintf(stderr, "taut-fuzz: partial, %d of %d domains: %s\n", index, s->domains,
                why_stopped());
    return index < s->domains ? EXIT_UNDECIDED : EXIT_ANSWERED;
}

/* Shrinks a fault and saves it, in a folder named for its kind and where it came from. */
static void pin(group *g, program *p, const trial *t, const fault *f, int index)
{
    const settings *s = p->settings;
    finding small = {0};
    bool shrunk = !s->no_shrink && shrink(&small, p, t, f);
    if (shrunk) {
        t = &small.trial;
        f = judgement_fault(&small.judgement, small.kind);
    }
    char *name = s->command == RUN
                     ? printed("%s-%llu-%d", f->kind, (unsigned long long)s->seed, index)
                     : printed("%s-shrunk", f->kind);
    group_add_example(g, index, save_finding(s, s->out ? s->out : "findings", name, t, f), t, f,
                      shrunk || s->no_shrink);
    free(name);
    finding_clear(&small);
}

static void pin_new_faults(report *r, program *p, const trial *t, const judgement *j, int index)
{
    report_count(r, j);
    for (int i = 0; i < j->fault_count; i++) {
        group *g = report_fault(r, j->faults[i].kind, index, i);
        if (g->example_count < p->settings->keep) {
            report_progress(r, p->settings->domains, g->kind);
            pin(g, p, t, &j->faults[i], index);
        }
    }
}

static bool has_saved_all_hangs(const report *r)
{
    for (int i = 0; i < r->group_count; i++)
        if (strcmp(r->groups[i].kind, "hang") == 0)
            return r->groups[i].example_count >= r->settings->keep;
    return false;
}

static void run(report *r, program *p, const settings *s)
{
    generator g;
    generator_init(&g, s);
    for (int index = 0, silent = 0; index < s->domains && !r->cut_short; index++) {
        if (s->sharder && !taut_context_owns(s->sharder, (size_t)index))
            continue;
        trial t = generator_trial(&g, index);
        judgement j = judge(p, &t, has_saved_all_hangs(r) ? impatient_timeout(p) : s->timeout);
        if (!j.stopped)
            pin_new_faults(r, p, &t, &j, index);
        silent = j.certified + j.refuted + j.unsupported > 0 ? 0 : silent + 1;
        if (j.stopped || (must_stop(s) && index + 1 < s->domains))
            r->cut_short = why_stopped();
        else if (silent >= (silent == r->domains ? HOPELESS_FROM_START : HOPELESS_LATER))
            r->cut_short = "the program keeps giving no answers";
        report_progress(r, s->domains, NULL);
        judgement_clear(&j);
        trial_clear(&t);
    }
    generator_clear(&g);
}

static void shrink_stored(report *r, program *p, const settings *s)
{
    trial t = s->operands[1] ? read_trial(s, s->operands[0], s->operands[1])
                             : read_case(s, s->operands[0]);
    if (t.query_count == 0)
        die("%s: the --no- flags leave no query to send", s->operands[0]);
    judgement j = judge(p, &t, s->timeout);
    if (j.stopped)
        r->cut_short = why_stopped();
    else
        pin_new_faults(r, p, &t, &j, 0);
    judgement_clear(&j);
    trial_clear(&t);
}

static void replay_case(report *r, program *p, const char *folder)
{
    trial t = read_case(p->settings, folder);
    judgement j = t.query_count ? judge(p, &t, p->settings->timeout) : (judgement){0};
    if (j.stopped || must_stop(p->settings))
        r->cut_short = why_stopped();
    if (!j.stopped && t.query_count > 0)
        report_count(r, &j);
    for (int i = 0; i < j.fault_count; i++)
        group_add_example(report_fault(r, j.faults[i].kind, (int)r->domains - 1, i), 0,
                          printed("%s", folder), &t, &j.faults[i], true);
    judgement_clear(&j);
    trial_clear(&t);
}

static void replay(report *r, program *p, const char *folder)
{
    if (is_case(folder)) {
        replay_case(r, p, folder);
        return;
    }
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort), cases = 0;
    if (count < 0)
        die("%s: cannot read the folder: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *path = printed("%s/%s", folder, entries[i]->d_name);
        if (entries[i]->d_name[0] != '.' && !r->cut_short && is_case(path)) {
            replay_case(r, p, path);
            report_progress(r, count - 2, NULL);
            cases++;
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
    if (cases == 0)
        die("%s: there is no folder with a domain.wkt in it", folder);
}

static int drive(const settings *s)
{
    report r;
    program p;
    report_init(&r, s);
    program_init(&p, s);
    if (s->command == RUN)
        run(&r, &p, s);
    else if (s->command == SHRINK)
        shrink_stored(&r, &p, s);
    else
        replay(&r, &p, s->out ? s->out : s->operands[0]);
    program_clear(&p);
    int exit_code = report_finish(&r);
    report_clear(&r);
    /* Unlike a budget for new domains, one that cuts a replay short leaves something unproved. */
    return exit_code == EXIT_ANSWERED && r.cut_short && s->command != RUN ? EXIT_UNDECIDED
                                                                          : exit_code;
}

static int merge(settings *s)
{
    report r;
    report_init(&r, s);
    merge_parts(&r, s);
    int exit_code = report_finish(&r);
    report_clear(&r);
    return exit_code;
}

int main(int argc, char **argv)
{
    static settings s;
    taut_on_out_of_memory(out_of_memory);
    settings_parse(&s, argc, argv);
    int exit_code = s.command == MERGE ? merge(&s) : s.program ? drive(&s) : generate(&s);
    settings_clear(&s);
    taut_thread_cleanup();
    return exit_code;
}
