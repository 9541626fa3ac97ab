#include "tests/outputs/values.h"

#include <math.h>
#include <stdio.h>
#include <yajl/yajl_tree.h>

enum { BITS = 400, MOST_REPORTS = 40 };

static const value absent;
static place *commands;
static int wrong;

static place *new_place(place *parent, const char *step)
{
    place *it = keep(TAUT_NEW(place, 1), free);
    *it = (place){.step = step, .parent = parent};
    return it;
}

const place *start_record(void)
{
    commands = new_place(NULL, "");
    wrong = 0;
    return commands;
}

const char *place_name(const place *at)
{
    return at ? format("%s%s", place_name(at->parent), at->step) : "";
}

int wrong_values(void)
{
    return wrong;
}

static place *step_to(place *parent, const char *step)
{
    place **child = &parent->first_child;
    while (*child && strcmp((*child)->step, step) != 0)
        child = &(*child)->next;
    if (!*child)
        *child = new_place(parent, step);
    return *child;
}

static place *qualified(place *at, yajl_val object)
{
    static const char *const keys[] = {"kind", "query", "reason"};
    for (int i = 0; i < TAUT_COUNT_OF(keys); i++) {
        yajl_val word = yajl_tree_get(object, (const char *[]){keys[i], NULL}, yajl_t_string);
        at = word ? step_to(at, format("(%s)", word->u.string)) : at;
    }
    return at;
}

static void read_scalar(value *v, yajl_val from)
{
    const char *word = YAJL_IS_STRING(from)   ? from->u.string
                       : YAJL_IS_NUMBER(from) ? from->u.number.r
                       : YAJL_IS_NULL(from)   ? "null"
                       : YAJL_IS_TRUE(from)   ? "true"
                                              : "false";
    v->text = format(YAJL_IS_STRING(from) ? "'%s'" : "%s", word);
    if (taut_is_letter(*word) && !word[strspn(word, "-abcdefghijklmnopqrstuvwxyzCFLMPS")])
        v->place = step_to(v->place, format("=%s", word));
}

static void read_value(value *v, yajl_val from)
{
    bool is_object = YAJL_IS_OBJECT(from);
    if (!is_object && !YAJL_IS_ARRAY(from)) {
        read_scalar(v, from);
        return;
    }
    v->place = is_object ? qualified(v->place, from) : v->place;
    int count = (int)(is_object ? from->u.object.len : from->u.array.len);
    value *parts = keep(TAUT_NEW(value, count + 1), free);
    taut_text text = {0};
    taut_text_add_char(&text, is_object ? '{' : '[');
    for (v->at = parts; v->count < count; v->count++) {
        int i = v->count;
        const char *key = is_object ? format("%s", from->u.object.keys[i]) : NULL;
        assert_where(!key || !get(v, key)->text, "%s stands twice in %s", key, v->input);
        parts[i] = (value){.key = key,
                           .input = v->input,
                           .place = step_to(v->place, key ? format(".%s", key) : "[]")};
        read_value(&parts[i], is_object ? from->u.object.values[i] : from->u.array.values[i]);
        taut_text_add(&text, i ? "," : "");
        if (key)
            taut_text_format(&text, "'%s':", key);
        taut_text_add(&text, parts[i].text);
    }
    taut_text_add_char(&text, is_object ? '}' : ']');
    v->text = keep_text(&text);
}

const value *parsed(const char *command, const char *json, const char *input)
{
    char error[256] = "";
    yajl_val tree = yajl_tree_parse(json, error, sizeof error);
    value *root = keep(TAUT_NEW(value, 1), free);
    *root = (value){.place = command ? step_to(commands, command) : new_place(NULL, ""),
                    .input = input};
    if (tree)
        read_value(root, tree);
    yajl_tree_free(tree);
    assert_where(root->text, "%s of %s: %s\n%.300s", command ? command : "JSON", input, error,
                 json);
    return root;
}

const value *get(const value *object, const char *key)
{
    EACH (member, object)
        if (member->key && strcmp(member->key, key) == 0)
            return member;
    return &absent;
}

const value *element(const value *list, int index)
{
    return index >= 0 && index < list->count ? &list->at[index] : &absent;
}

const char *word_of(const value *v)
{
    if (v->text && *v->text == '\'')
        return format("%.*s", (int)strlen(v->text) - 2, v->text + 1);
    return v->text ? v->text : "";
}

bool is_word(const value *v, const char *word)
{
    return strcmp(word_of(v), word) == 0;
}

double number_of(const value *v)
{
    if (v->count > 0)
        return number_of(get(v, "approx"));
    char *end = NULL;
    const char *text = word_of(v);
    double number = strtod(text, &end);
    return end == text ? NAN : *end == '/' ? number / strtod(end + 1, NULL) : number;
}

int index_of(const value *v)
{
    return isnan(number_of(v)) ? -1 : (int)number_of(v);
}

/* A closed form is a sum of terms such as 3*sqrt(2)/4. */
static void evaluate(mpfr_t sum, const char *form)
{
    MPFR_DECL_INIT(term, BITS);
    MPFR_DECL_INIT(factor, BITS);
    mpfr_set_zero(sum, 1);
    mpfr_set_zero(term, 1);
    for (char *at = (char *)form; *at;) {
        at += *at == ' ';
        int operation = strchr("+-*/", *at) ? *at++ : '+';
        at += *at == ' ';
        bool is_root = strncmp(at, "sqrt(", 5) == 0;
        const char *start = is_root ? at + 5 : at;
        mpfr_strtofr(factor, start, &at, 10, MPFR_RNDN);
        assert_where(at > start && (!is_root || *at++ == ')'), "%s is no closed form", form);
        if (is_root)
            mpfr_sqrt(factor, factor, MPFR_RNDN);
        if (operation == '*' || operation == '/') {
            (operation == '*' ? mpfr_mul : mpfr_div)(term, term, factor, MPFR_RNDN);
        } else {
            mpfr_add(sum, sum, term, MPFR_RNDN);
            mpfr_mul_si(term, factor, operation == '-' ? -1 : 1, MPFR_RNDN);
        }
    }
    mpfr_add(sum, sum, term, MPFR_RNDN);
}

/* The number is rounded, so it may be outside by its last bits. */
bool encloses(const value *real, mpfr_srcptr number)
{
    MPFR_DECL_INIT(gap, BITS);
    bool holds = mpfr_number_p(number);
    for (int side = -1; holds && side <= 1; side += 2) {
        holds = mpfr_set_str(gap, word_of(get(real, side < 0 ? "lo" : "hi")), 10, MPFR_RNDN) == 0;
        mpfr_sub(gap, gap, number, MPFR_RNDN);
        holds = holds && side * mpfr_get_d(gap, MPFR_RNDN) >= -1e-90;
    }
    return holds;
}

/* lo and hi have 17 digits or more, and so round to approx or to a neighbour of it. */
static bool is_consistent(const value *real)
{
    double approx = number_of(real), lo = number_of(get(real, "lo")),
           hi = number_of(get(real, "hi"));
    if (!(nextafter(approx, -INFINITY) <= lo && lo <= approx && approx <= hi &&
          hi <= nextafter(approx, INFINITY)))
        return false;
    if (!get(real, "exact")->text)
        return true;
    MPFR_DECL_INIT(exact, BITS);
    evaluate(exact, word_of(get(real, "exact")));
    return encloses(real, exact) && mpfr_get_d(exact, MPFR_RNDN) == approx;
}

static void record(const value *v)
{
    for (place *at = v->place; at; at = at->parent)
        at->is_compared = true;
}

static void report(const value *v, const char *wanted, const char *file, int line)
{
    static const char *last_input;
    static int last_line;
    bool is_new = wrong == 0 || line != last_line || v->input != last_input;
    last_line = line;
    last_input = v->input;
    if (is_new && wrong++ < MOST_REPORTS)
        print_error("%s:%d: %s is %.400s\n  wanted: %.400s\n  input: %.300s\n", file, line,
                    place_name(v->place), v->text ? v->text : "absent", wanted,
                    v->input ? v->input : "");
}

/* Records the value and its parts: all of them, or those that a condition on it can speak of. */
static bool record_parts(const value *v, bool all)
{
    static const char *const keys[] = {"x", "y", "approx", "lo", "hi", "exact", NULL};
    bool holds = all || !get(v, "approx")->text || is_consistent(v);
    record(v);
    EACH (part, v)
        if (all || !part->key || taut_span_find(taut_span_of(part->key), keys) >= 0)
            holds = record_parts(part, all) && holds;
    return holds;
}

void expect_at(const value *v, bool holds, const char *condition, const char *file, int line)
{
    if (!record_parts(v, false))
        report(v, "approx, lo, hi and exact to agree", file, line);
    if (!holds || !v->text)
        report(v, condition, file, line);
}

void expect_json_at(const value *v, const char *json, const char *file, int line)
{
    record_parts(v, true);
    if (strcmp(v->text ? v->text : "", json) != 0)
        report(v, *json ? json : "nothing", file, line);
}

void expect_count_at(const value *list, int wanted, const char *file, int line)
{
    record(list);
    if (!list->text || *list->text != '[' || list->count != wanted)
        report(list, format("%d elements, not %d", wanted, list->count), file, line);
}

void expect_bounds_at(const value *real, double low, double high, const char *file, int line)
{
    const value *lo = get(real, "lo"), *approx = get(real, "approx"), *hi = get(real, "hi");
    record(lo);
    record(approx);
    record(hi);
    if (!(number_of(lo) <= fmin(low, number_of(approx)) &&
          fmax(high, number_of(approx)) <= number_of(hi)))
        report(real, format("bounds on [%.17g, %.17g]", low, high), file, line);
}
