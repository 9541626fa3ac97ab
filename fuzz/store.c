#include "fuzz/store.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yajl/yajl_tree.h>

#include "fuzz/answers.h"
#include "oracle/cli/output.h"

enum { CASE_VERSION = 1, LARGEST_CASE_FILE = 1 << 16 };

void write_text(const char *file, text *t)
{
    output out;
    taut_sink sink = output_sink(&out, file, TAUT_FORMAT_TEXT);
    text_end(t);
    sink.write(sink.data, t->string, t->size);
    if (!output_finish(&out, true))
        die("%s: cannot write: %s", output_name(&out), strerror(out.error));
    free(t->string);
}

/* NULL unless it is a regular file that can be read. */
static char *contents_of(const char *file)
{
    struct stat facts;
    FILE *in = stat(file, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(file, "rb") : NULL;
    if (!in)
        return NULL;
    char *contents = calloc((size_t)facts.st_size + 1, 1);
    if (!contents)
        out_of_memory();
    contents[fread(contents, 1, (size_t)facts.st_size, in)] = '\0';
    fclose(in);
    return contents;
}

/* A fault may depend on the order of the vertices, which taut's own rings do not keep. */
shape read_shape(const settings *s, const char *file)
{
    taut_domain *domain = NULL;
    if (taut_domain_read(&domain, s->context, file) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    shape read = {0};
    char *contents = contents_of(file);
    if (!contents || !shape_parse(&read, contents)) {
        shape_clear(&read);
        read = shape_of_domain(domain);
    }
    free(contents);
    taut_domain_free(domain);
    return read;
}

static void read_queries(trial *t, const settings *s, const taut_claims *claims, const char *file)
{
    for (size_t i = 0; i < taut_claims_count(claims); i++) {
        const char *name = NULL;
        const taut_xy *ends[2];
        if (taut_claims_query(&name, &ends[0], &ends[1], s->context, claims, i) != TAUT_OK)
            die("%s", taut_context_message(s->context));
        query q = {.targets = taut_claims_targets(claims, i), .which = taut_claims_case(claims, i)};
        if (ends[0]) {
            q.s = point_of(ends[0]);
            q.t = point_of(ends[ends[1] != NULL]);
        }
        while (q.kind + 1 < QUERY_KINDS && strcmp(query_names[q.kind], name) != 0)
            q.kind++;
        if (trial_allows_query(t, s, &q))
            APPEND(t->queries, t->query_count, q);
        else if (!s->no_boundary_ends && !s->no_islands)
            die(ends[0] ? "%s: an end of query %zu is outside the domain"
                        : "%s: query %zu needs a domain of one component",
                file, i + 1);
    }
}

trial read_trial(const settings *s, const char *domain_file, const char *query_file)
{
    trial t = {.shape = read_shape(s, domain_file), .family = "stored"};
    taut_claims *claims = NULL;
    if (taut_claims_read(&claims, s->context, query_file) != TAUT_OK)
        die("%s", taut_context_message(s->context));
    if (trial_settle(&t, s))
        read_queries(&t, s, claims, query_file);
    taut_claims_free(claims);
    return t;
}

static const char *string_at(yajl_val tree, const char *key)
{
    yajl_val value = tree ? yajl_tree_get(tree, (const char *[]){key, NULL}, yajl_t_string) : NULL;
    return value ? value->u.string : NULL;
}

static void read_rules(const settings *s, const char *file)
{
    char *contents = contents_of(file);
    yajl_val tree = contents && strlen(contents) < LARGEST_CASE_FILE
                        ? yajl_tree_parse(contents, NULL, 0)
                        : NULL;
    yajl_val version =
        tree ? yajl_tree_get(tree, (const char *[]){"version", NULL}, yajl_t_number) : NULL;
    if (contents && (!YAJL_IS_INTEGER(version) || version->u.number.i < 1))
        die("%s: this is not JSON with a \"version\"", file);
    if (version && version->u.number.i > CASE_VERSION)
        die("%s: version %lld is newer than this taut-fuzz reads", file, version->u.number.i);
    const char *const rules[][3] = {{"pinch", s->pinch, "open"},
                                    {"rel", s->rel, "1e-9"},
                                    {"abs", s->abs, "0"},
                                    {"snap", s->snap, "auto"}};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        const char *stored = string_at(tree, rules[i][0]);
        set_option(s, rules[i][0], rules[i][1] ? rules[i][1] : stored ? stored : rules[i][2]);
    }
    yajl_tree_free(tree);
    free(contents);
}

trial read_case(const settings *s, const char *folder)
{
    char *rules = printed("%s/case.json", folder), *domain = printed("%s/domain.wkt", folder);
    char *claims = printed("%s/claims.jsonl", folder);
    read_rules(s, rules);
    trial t = read_trial(s, domain, claims);
    free(rules);
    free(domain);
    free(claims);
    return t;
}

bool is_case(const char *folder)
{
    char *domain = printed("%s/domain.wkt", folder);
    bool exists = access(domain, F_OK) == 0;
    free(domain);
    return exists;
}

static char *make_folder(char *path)
{
    for (char *at = path + 1;; at++) {
        char c = *at;
        if (c != '/' && c != '\0')
            continue;
        *at = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            die("%s: cannot make the folder: %s", path, strerror(errno));
        *at = c;
        if (c == '\0')
            return path;
    }
}

static void write_into(const char *folder, const char *name, text *t)
{
    char *file = printed("%s/%s", folder, name);
    write_text(file, t);
    free(file);
}

static void save_domain_and_rules(const settings *s, const char *folder, const trial *t,
                                  const fault *f)
{
    text file;
    text_begin(&file);
    put_wkt(file.out, &t->shape);
    fputc('\n', file.out);
    write_into(folder, "domain.wkt", &file);

    const char *const members[][2] = {{"family", t->family},
                                      {"pinch", s->pinch ? s->pinch : "open"},
                                      {"rel", s->rel},
                                      {"abs", s->abs},
                                      {"snap", s->snap},
                                      {"kind", f ? f->kind : NULL},
                                      {"detail", f ? f->detail : NULL}};
    text_begin(&file);
    fprintf(file.out, "{\"version\":%d", CASE_VERSION);
    for (int i = 0; i < COUNT_OF(members); i++) {
        if (members[i][1]) {
            fprintf(file.out, ",\"%s\":", members[i][0]);
            put_json_string(file.out, members[i][1]);
        }
    }
    fputs("}\n", file.out);
    write_into(folder, "case.json", &file);
}

char *save_case(const settings *s, const char *parent, const trial *t, int index)
{
    char *folder = make_folder(
        printed("%s/%llu-%05d-%s", parent, (unsigned long long)s->seed, index, t->family));
    text file;
    text_begin(&file);
    for (int i = 0; i < t->query_count; i++) {
        fputc('{', file.out);
        put_query(file.out, t->queries[i]);
        put_certified_answer(file.out, s, t, t->queries[i]);
        fputs("}\n", file.out);
    }
    write_into(folder, "claims.jsonl", &file);
    text_begin(&file);
    put_geojson(file.out, &t->shape);
    fputc('\n', file.out);
    write_into(folder, "domain.geojson", &file);
    save_domain_and_rules(s, folder, t, NULL);
    return folder;
}

char *save_finding(const settings *s, const char *parent, const char *name, const trial *t,
                   const fault *f)
{
    char *folder = make_folder(printed("%s/%s", parent, name));
    text file;
    text_begin(&file);
    fputs(f->claim, file.out);
    write_into(folder, "claims.jsonl", &file);
    save_domain_and_rules(s, folder, t, f);

    taut_claims *claims = NULL;
    taut_verdict *verdict = NULL;
    text_begin(&file);
    taut_sink sink = sink_to(file.out, TAUT_FORMAT_SVG);
    if (taut_claims_parse(&claims, s->context, f->claim, strlen(f->claim), "claims.jsonl") ||
        taut_check(&verdict, s->context, t->domain, claims, 0) ||
        taut_write_verdict(&sink, s->context, verdict))
        die("%s", taut_context_message(s->context));
    write_into(folder, "picture.svg", &file);
    taut_verdict_free(verdict);
    taut_claims_free(claims);
    return folder;
}
