#include "tests/support/support.h"

#include "exact/support/array.h"

typedef struct {
    void *memory;
    void (*release)(void *);
} kept_item;

static TAUT_ARRAY(kept_item) kept;
static taut_text noted, captured;

void *keep(void *memory, void (*release)(void *))
{
    TAUT_PUSH(&kept, (kept_item){memory, release});
    return memory;
}

void release_kept(void)
{
    while (kept.count > 0) {
        kept_item item = TAUT_POP(&kept);
        item.release(item.memory);
    }
    TAUT_RELEASE(&kept);
    taut_text_clear(&noted);
    taut_text_clear(&captured);
}

char *keep_string(char *string)
{
    return keep(string, free);
}

char *keep_text(taut_text *text)
{
    return keep_string(taut_text_take(text));
}

char *format(const char *pattern, ...)
{
    taut_text text = {0};
    va_list arguments;
    va_start(arguments, pattern);
    taut_text_vformat(&text, pattern, arguments);
    va_end(arguments);
    return keep_text(&text);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if ((strstr(text, part) != NULL) == wanted)
        return;
    print_error("'%s' is %s in:\n%.900s\n", part, wanted ? "missing" : "present", text);
    _fail(file, line);
}

static void release_context(void *context)
{
    taut_context_free(context);
}

static void release_domain(void *domain)
{
    taut_domain_free(domain);
}

static void release_xy(void *xy)
{
    taut_xy_free(xy);
}

static void release_path(void *path)
{
    taut_path_free(path);
}

static void release_claims(void *claims)
{
    taut_claims_free(claims);
}

static void require_ok(taut_context *context, taut_status status, const char *input)
{
    if (status != TAUT_OK)
        fail_msg("%s\nin %.700s", taut_context_message(context), input);
}

static void collect_note(void *data, const char *text)
{
    taut_text_format(data, "%s\n", text);
}

taut_context *context_with(const char *options)
{
    taut_context *context = keep(taut_context_new(), release_context);
    taut_text_clear(&noted);
    taut_context_on_note(context, collect_note, &noted);
    char *rest = NULL;
    for (char *name = strtok_r(format("%s", options), " ", &rest); name;
         name = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(name, '=');
        if (equals)
            *equals = '\0';
        require_ok(context, taut_context_set(context, name, equals ? equals + 1 : "yes"), options);
    }
    return context;
}

const char *notes(void)
{
    return format("%s", taut_text_string(&noted));
}

taut_domain *domain_of(taut_context *context, const char *text)
{
    taut_domain *domain = NULL;
    require_ok(context, taut_domain_parse(&domain, context, text, strlen(text), "map"), text);
    return keep(domain, release_domain);
}

taut_xy *xy_of(taut_context *context, const char *text)
{
    taut_xy *xy = NULL;
    require_ok(context, taut_xy_parse(&xy, context, text), text);
    return keep(xy, release_xy);
}

taut_path *path_of(taut_context *context, const taut_domain *domain, const char *s, const char *t)
{
    taut_path *path = NULL;
    require_ok(context,
               taut_path_find(&path, context, domain, xy_of(context, s), xy_of(context, t)), s);
    return keep(path, release_path);
}

taut_claims *claims_of(taut_context *context, const char *text)
{
    taut_claims *claims = NULL;
    require_ok(context, taut_claims_parse(&claims, context, text, strlen(text), "rows"), text);
    return keep(claims, release_claims);
}

const char *refusal_of(const char *options, const char *text)
{
    taut_context *context = context_with(options);
    taut_domain *domain = NULL;
    if (taut_domain_parse(&domain, context, text, strlen(text), "map") != TAUT_BAD_INPUT)
        fail_msg("not refused: %.700s", text);
    assert_null(domain);
    return taut_context_message(context);
}

const char *wkt_of(taut_context *context, const taut_domain *domain)
{
    require_ok(context, taut_write_domain(capture(TAUT_FORMAT_WKT), context, domain), "");
    taut_text_truncate(&captured, captured.size - 1);
    return written();
}

const char *points_of(const taut_path *path)
{
    taut_text text = {0};
    for (size_t i = 0; i < taut_path_size(path); i++)
        taut_text_format(&text, "%s%s", i ? " " : "",
                         keep_string(taut_xy_text(taut_path_point(path, i))));
    return keep_text(&text);
}

static bool collect_bytes(void *data, const char *bytes, size_t size)
{
    taut_text_add_bytes(data, bytes, size);
    return true;
}

const taut_sink *capture(taut_format as)
{
    static taut_sink sink;
    taut_text_clear(&captured);
    sink = (taut_sink){as, collect_bytes, &captured};
    return &sink;
}

const char *written(void)
{
    return format("%s", taut_text_string(&captured));
}
