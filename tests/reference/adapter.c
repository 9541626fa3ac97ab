/* Answers taut-fuzz with the reference: one line of JSON in, one out. */
#include "tests/reference/reference.h"
#include "tests/reference/support.h"

#include <string.h>
#include <yajl/yajl_tree.h>

enum { LENGTH_DIGITS = 60, LENGTH_BITS = 256 };

static yajl_val member(yajl_val object, const char *key, yajl_type type)
{
    const char *path[] = {key, NULL};
    yajl_val value = yajl_tree_get(object, path, type);
    if (!value)
        ref_fail("missing or mistyped key", key);
    return value;
}

static const char *digits(yajl_val number)
{
    if (YAJL_IS_STRING(number))
        return number->u.string;
    if (!YAJL_IS_NUMBER(number))
        ref_fail("expected a number among the", "coordinates");
    return number->u.number.r;
}

/* Writes points nested in `depth` lists, with WKT's parentheses. */
static void write_coordinates(FILE *out, yajl_val value, int depth, char separator)
{
    if (!YAJL_IS_ARRAY(value) || (!depth && value->u.array.len != 2))
        ref_fail("wrongly nested", "coordinates");
    yajl_val *items = value->u.array.values;
    if (!depth) {
        fprintf(out, "%s%c%s", digits(items[0]), separator, digits(items[1]));
        return;
    }
    fputc('(', out);
    for (size_t i = 0; i < value->u.array.len; i++) {
        fputs(i ? "," : "", out);
        write_coordinates(out, items[i], depth - 1, separator);
    }
    fputc(')', out);
}

/* The caller frees the text. */
static char *text_of(const char *prefix, yajl_val coordinates, int depth, char separator)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        ref_fail("out of memory in", __func__);
    fputs(prefix, out);
    write_coordinates(out, coordinates, depth, separator);
    if (fclose(out))
        ref_fail("out of memory in", __func__);
    return text;
}

static reference *read_domain(yajl_val domain, int flags)
{
    const char *type = member(domain, "type", yajl_t_string)->u.string;
    bool multi = strcmp(type, "MultiPolygon") == 0;
    if (!multi && strcmp(type, "Polygon") != 0)
        ref_fail("unknown type of domain", type);
    yajl_val coordinates = member(domain, "coordinates", yajl_t_array);
    char *wkt = text_of(multi ? "MULTIPOLYGON" : "POLYGON", coordinates, multi ? 3 : 2, ' ');
    reference *r = reference_new(wkt, flags);
    free(wkt);
    return r;
}

static void answer_path(reference *r, const char *s, const char *t)
{
    mpfr_t length;
    mpfr_init2(length, LENGTH_BITS);
    long ties = reference_path(length, r, s, t);
    if (ties)
        mpfr_printf("{\"length\":%.*Re,\"ties\":%ld}", LENGTH_DIGITS - 1, length, ties);
    else
        fputs("{\"length\":null,\"ties\":0}", stdout);
    mpfr_clear(length);
}

static void answer_query(reference *r, yajl_val query)
{
    const char *kind = member(query, "query", yajl_t_string)->u.string;
    bool path = strcmp(kind, "path") == 0;
    if (!path && strcmp(kind, "visible") != 0) {
        fputs("{\"unsupported\":true}", stdout);
        return;
    }
    char *s = text_of("", member(query, "s", yajl_t_array), 0, ',');
    char *t = text_of("", member(query, "t", yajl_t_array), 0, ',');
    if (path)
        answer_path(r, s, t);
    else
        printf("{\"visible\":%s}", reference_visible(r, s, t) ? "true" : "false");
    free(s);
    free(t);
}

static void answer_line(const char *line, int flags)
{
    yajl_val request = yajl_tree_parse(line, NULL, 0);
    if (!request)
        ref_fail("malformed JSON in", line);
    reference *r = read_domain(member(request, "domain", yajl_t_object), flags);
    yajl_val queries = member(request, "queries", yajl_t_array);
    fputs("{\"answers\":[", stdout);
    for (size_t i = 0; i < queries->u.array.len; i++) {
        fputs(i ? "," : "", stdout);
        answer_query(r, queries->u.array.values[i]);
    }
    puts("]}");
    fflush(stdout);
    reference_free(r);
    yajl_tree_free(request);
}

int main(int argc, char **argv)
{
    const char *pinch = argc == 3 && strcmp(argv[1], "--pinch") == 0 ? argv[2] : "";
    bool blocked = strcmp(pinch, "blocked") == 0;
    if (argc > 1 && !blocked && strcmp(pinch, "open") != 0) {
        fprintf(stderr, "usage: %s [--pinch open|blocked]\n", argv[0]);
        return 2;
    }
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0)
        answer_line(line, blocked ? REFERENCE_BLOCKED : 0);
    free(line);
    mpfr_free_cache();
    return 0;
}
