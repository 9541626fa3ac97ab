/* Options by name: the one place that knows their values, defaults and ranges. */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "oracle/base/context.h"
#include "oracle/base/xy.h"

enum { DEFAULT_DIGITS = 17, DEFAULT_MAX_PATHS = 100000 };

static const char *const switches[] = {"no", "yes", NULL};
static const char *const pinches[] = {"auto", "open", "blocked", NULL};
static const char *const numbers[] = {"exact", "f64", "f32", NULL};
static const char *const decimals[] = {"auto", "point", "comma", NULL};

const char *const taut_format_names[] = {"text", "json",  "csv", "geojson",
                                         "svg",  "junit", "wkt", NULL};

const char *const taut_input_format_names[] = {"auto",       "wkt",    "geojson",
                                               "mesh",       "map",    "trivis",
                                               "visilibity", "cgshop", "extremitypathfinder",
                                               "csv",        NULL};

const char *const taut_case_names[] = {"tree-b", "bb", "bp", "pb", "pp", "tree-p", NULL};

taut_status taut_require_case(taut_context *context, taut_case which, taut_case first,
                              taut_case last, const char *what)
{
    if ((unsigned)which - first <= (unsigned)last - first)
        return TAUT_OK;
    taut_set_message(context, "the case of %s must be", what);
    for (taut_case other = first; other <= last; other++)
        taut_text_format(&context->message, "%s %s",
                         other == first  ? ""
                         : other == last ? " or"
                                         : ",",
                         taut_case_names[other]);
    return TAUT_BAD_INPUT;
}

void taut_options_init(taut_options *options)
{
    *options = (taut_options){.digits = DEFAULT_DIGITS,
                              .threads = 1,
                              .max_paths = DEFAULT_MAX_PATHS,
                              .component = -1,
                              .event = -1};
    fmpq_init(&options->rel);
    fmpq_init(&options->abs);
    fmpq_init(&options->snap);
    fmpq_init(&options->flatten);
    fmpq_set_si(&options->rel, 1, 1000000000);
}

void taut_options_clear(taut_options *options)
{
    fmpq_clear(&options->rel);
    fmpq_clear(&options->abs);
    fmpq_clear(&options->snap);
    fmpq_clear(&options->flatten);
    taut_xy_free(options->locate);
    for (int i = 0; i < 4; i++)
        taut_xy_free(options->boxes[i / 2][i % 2]);
}

/* Each reader leaves a message without the option's name, and *result unchanged, on failure. */

static taut_status read_choice(int *result, taut_context *context, const char *value,
                               const char *const *choices)
{
    int found = taut_span_find(taut_span_of(value), choices);
    if (found >= 0) {
        *result = found;
        return TAUT_OK;
    }
    taut_text *message = &context->message;
    taut_text_truncate(message, 0);
    taut_text_quote(message, taut_span_of(value));
    for (int i = 0; choices[i]; i++)
        taut_text_format(message, "%s %s", i ? "," : " is not one of", choices[i]);
    return TAUT_BAD_INPUT;
}

static taut_status read_switch(bool *result, taut_context *context, const char *value)
{
    int choice = 0;
    TAUT_TRY(read_choice(&choice, context, value, switches));
    *result = choice;
    return TAUT_OK;
}

static taut_status read_amount(fmpq_t result, taut_context *context, const char *value)
{
    fmpq_t amount;
    fmpq_init(amount);
    taut_status status = taut_read_number(amount, context, taut_span_of(value), TAUT_AS_WRITTEN);
    if (status == TAUT_OK && fmpq_sgn(amount) < 0)
        status = TAUT_FAIL(context, TAUT_BAD_INPUT, "it must not be negative");
    if (status == TAUT_OK)
        fmpq_swap(result, amount);
    fmpq_clear(amount);
    return status;
}

static taut_status read_count(int *result, taut_context *context, const char *value, int least,
                              int most)
{
    int count;
    if (!taut_read_integer(&count, taut_span_of(value)) || count < least || count > most)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "it takes a whole number from %d to %d", least,
                         most);
    *result = count;
    return TAUT_OK;
}

static taut_status read_index(int *result, taut_context *context, const char *value)
{
    if (strcmp(value, "none") != 0)
        return read_count(result, context, value, 0, INT_MAX);
    *result = -1;
    return TAUT_OK;
}

static taut_status set_locate(taut_context *context, const char *value)
{
    taut_xy *xy = NULL;
    TAUT_TRY(strcmp(value, "none") == 0 ? TAUT_OK : taut_xy_parse(&xy, context, value));
    taut_xy_free(context->options.locate);
    context->options.locate = xy;
    return TAUT_OK;
}

static taut_status set_box(taut_xy *corners[2], taut_context *context, const char *value)
{
    const char *comma = strchr(value, ',');
    comma = comma ? strchr(comma + 1, ',') : NULL;
    for (int i = 0; strcmp(value, "none") == 0 && i < 2; i++) {
        taut_xy_free(corners[i]);
        corners[i] = NULL;
    }
    if (strcmp(value, "none") == 0)
        return TAUT_OK;
    if (!comma)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "'%s' is not two opposite corners X0,Y0,X1,Y1",
                         value);
    taut_text first = {0};
    taut_xy *read[2] = {NULL, NULL};
    taut_text_add_bytes(&first, value, (size_t)(comma - value));
    taut_status status = taut_xy_parse(&read[0], context, first.at);
    status = status == TAUT_OK ? taut_xy_parse(&read[1], context, comma + 1) : status;
    for (int i = 0; i < 2; i++) {
        taut_xy_free(status == TAUT_OK ? corners[i] : read[i]);
        corners[i] = status == TAUT_OK ? read[i] : corners[i];
    }
    taut_text_clear(&first);
    return status;
}

static taut_status set_shard(taut_context *context, const char *value)
{
    const char *slash = strchr(value, '/');
    taut_shard shard = {0};
    if (strcmp(value, "none") != 0 &&
        (!slash || !taut_read_integer(&shard.number, taut_span_between(value, slash)) ||
         !taut_read_integer(&shard.count, taut_span_of(slash + 1)) || shard.number < 0 ||
         shard.count < FLINT_MAX(shard.number, 1) || shard.count > TAUT_MAX_SHARDS))
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "'%s' is not K/N, with K from 1 to N and N at most %d", value,
                         TAUT_MAX_SHARDS);
    context->options.shard = shard;
    return TAUT_OK;
}

static taut_status set_threads(taut_context *context, const char *value)
{
    int *threads = &context->options.threads;
    TAUT_TRY(read_count(threads, context, value, 0, TAUT_MAX_THREADS));
    if (*threads == 0)
        *threads = (int)FLINT_MAX(1, FLINT_MIN(sysconf(_SC_NPROCESSORS_ONLN), TAUT_MAX_THREADS));
    return TAUT_OK;
}

static taut_status set_time_limit(taut_context *context, const char *value)
{
    if (strcmp(value, "none") == 0) {
        context->options.deadline = 0;
        return TAUT_OK;
    }
    fmpq_t seconds;
    fmpq_init(seconds);
    taut_status status = read_amount(seconds, context, value);
    if (status == TAUT_OK)
        context->options.deadline = taut_seconds_now() + taut_rational_to_double(seconds);
    fmpq_clear(seconds);
    return status;
}

static taut_status set_by_name(taut_context *context, const char *name, const char *value)
{
    static const char *const methods[] = {"search", "decomposition", NULL};
    taut_options *options = &context->options;
    int choice = 0;
    bool on = false;

    if (strcmp(name, "pinch") == 0) {
        TAUT_TRY(read_choice(&choice, context, value, pinches));
        options->pinch = (taut_pinch_rule)choice;
    } else if (strcmp(name, "numbers") == 0) {
        TAUT_TRY(read_choice(&choice, context, value, numbers));
        options->numbers = (taut_rounding)choice;
    } else if (strcmp(name, "decimal") == 0) {
        TAUT_TRY(read_choice(&choice, context, value, decimals));
        options->decimal = (taut_decimal_mark)choice;
    } else if (strcmp(name, "input-format") == 0) {
        TAUT_TRY(read_choice(&choice, context, value, taut_input_format_names));
        options->input_format = (taut_input_format)choice;
    } else if (strcmp(name, "method") == 0) {
        TAUT_TRY(read_choice(&choice, context, value, methods));
        options->by_decomposition = choice;
    } else if (strcmp(name, "no-filters") == 0) {
        TAUT_TRY(read_switch(&on, context, value));
        context->kernel.filters = !on;
    } else if (strcmp(name, "snap") == 0) {
        bool automatic = strcmp(value, "auto") == 0 || strcmp(value, "none") == 0;
        TAUT_TRY(automatic ? TAUT_OK : read_amount(&options->snap, context, value));
        options->snap_is_set = !automatic;
    } else if (strcmp(name, "overlap") == 0) {
        return read_switch(&options->overlap, context, value);
    } else if (strcmp(name, "obstacles") == 0) {
        return read_switch(&options->obstacles, context, value);
    } else if (strcmp(name, "strict") == 0) {
        return read_switch(&options->strict, context, value);
    } else if (strcmp(name, "all") == 0) {
        return read_switch(&options->all, context, value);
    } else if (strcmp(name, "general-position") == 0) {
        return read_switch(&options->general_position, context, value);
    } else if (strcmp(name, "minpoly") == 0) {
        return read_switch(&options->minpoly, context, value);
    } else if (strcmp(name, "no-signatures") == 0) {
        return read_switch(&options->no_signatures, context, value);
    } else if (strcmp(name, "flatten") == 0) {
        return read_amount(&options->flatten, context, strcmp(value, "none") == 0 ? "0" : value);
    } else if (strcmp(name, "rel") == 0) {
        return read_amount(&options->rel, context, value);
    } else if (strcmp(name, "abs") == 0) {
        return read_amount(&options->abs, context, value);
    } else if (strcmp(name, "digits") == 0) {
        TAUT_TRY(read_count(&options->digits, context, value, 1, TAUT_MAX_DIGITS));
        options->digits_are_set = true;
    } else if (strcmp(name, "max-paths") == 0) {
        return read_count(&options->max_paths, context, value, 1, INT_MAX);
    } else if (strcmp(name, "component") == 0) {
        return read_index(&options->component, context, value);
    } else if (strcmp(name, "s-box") == 0 || strcmp(name, "t-box") == 0) {
        return set_box(options->boxes[name[0] == 't'], context, value);
    } else if (strcmp(name, "locate") == 0) {
        return set_locate(context, value);
    } else if (strcmp(name, "event") == 0) {
        return read_index(&options->event, context, value);
    } else if (strcmp(name, "shard") == 0) {
        return set_shard(context, value);
    } else if (strcmp(name, "threads") == 0) {
        return set_threads(context, value);
    } else if (strcmp(name, "time-limit") == 0) {
        return set_time_limit(context, value);
    } else {
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no such option");
    }
    return TAUT_OK;
}

taut_status taut_context_set(taut_context *context, const char *option, const char *value)
{
    TAUT_CALL(context);
    taut_status status = set_by_name(context, option, value ? value : "");
    if (status != TAUT_OK)
        taut_set_message(context, "--%s: %s", option, taut_context_message(context));
    return status;
}

static void describe_amount(taut_text *out, const char *name, const fmpq_t amount)
{
    taut_text_format(out, "%s ", name);
    taut_rational_add_quotient(out, amount);
    taut_text_add_char(out, '\n');
}

static void describe_points(taut_text *out, const char *name, taut_xy *const *points, int count)
{
    taut_text_format(out, "%s %s", name, *points ? "" : "none");
    for (int i = 0; *points && i < 2 * count; i++) {
        taut_text_add(out, i ? "," : "");
        taut_rational_add_quotient(out, i % 2 ? &points[i / 2]->y : &points[i / 2]->x);
    }
    taut_text_add_char(out, '\n');
}

static void describe_index(taut_text *out, const char *name, int index)
{
    taut_text_format(out, index < 0 ? "%s none\n" : "%s %d\n", name, index);
}

void taut_describe_reading_options(taut_text *out, const taut_options *options)
{
    taut_text_format(out, "input-format %s\nnumbers %s\npinch %s\noverlap %s\nobstacles %s\n",
                     taut_input_format_names[options->input_format], numbers[options->numbers],
                     pinches[options->pinch], switches[options->overlap],
                     switches[options->obstacles]);
}

void taut_describe_output_options(taut_text *out, const taut_options *options)
{
    taut_text_format(out, "digits %d\nall %s\nmax-paths %d\nminpoly %s\n", options->digits,
                     switches[options->all], options->max_paths, switches[options->minpoly]);
    taut_text_add(out, options->no_signatures ? "no-signatures yes\n" : "");
    describe_index(out, "component", options->component);
    describe_index(out, "event", options->event);
    describe_amount(out, "flatten", &options->flatten);
    describe_points(out, "locate", &options->locate, 1);
    describe_points(out, "s-box", options->boxes[0], 2);
    describe_points(out, "t-box", options->boxes[1], 2);
}

void taut_describe_row_options(taut_text *out, const taut_options *options)
{
    taut_text_format(out, "numbers %s\ndecimal %s\n", numbers[options->numbers],
                     decimals[options->decimal]);
    describe_amount(out, "rel", &options->rel);
    describe_amount(out, "abs", &options->abs);
    if (options->snap_is_set)
        describe_amount(out, "snap", &options->snap);
}
