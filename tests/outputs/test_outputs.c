/* Whatever taut can write as JSON has been compared with something independent. It is one test,
 * since it needs the record of all the comparisons. */
#include "tests/outputs/commands.h"
#include "tests/outputs/words.h"

/* For each writer: the outputs that it serves, and its words that never reach JSON. Each other word
 * must have been compared in each of those outputs, or in one of those that a bar joins. */
static const struct {
    const char *file, *outputs, *other_words;
} writers[] = {
    {"batch_paths.c", "path|path/geojson", "visible farthest root events diameter center"},
    {"commands.c", "map farthest", ""},
    {"decomposition.c", "decompose/boundary", "pb pp tree-p"},
    {"domain.c", "convert", ""},
    {"farthest.c", "farthest", ""},
    {"info.c", "info", "auto"},
    {"map.c", "map", ""},
    {"map_geojson.c", "map/geojson|farthest/geojson", ""},
    {"pairs.c", "envelope|diameter|center", "tree-b tree-p"},
    {"path.c", "path|path/geojson", "Multi"},
    {"position.c", "info", ""},
    {"subdivision.c", "decompose/domain", "tree-b bb bp"},
    {"subdivision_geojson.c", "decompose/geojson", ""},
    {"values.c", "path|map|diameter", "text json csv geojson svg junit wkt"},
    {"verdict.c", "check", "failure skipped"},
    {"verdict_domain.c", "check", "tree-p"},
    {"visibility.c", "visible|visible/geojson", ""},
};

static bool is_among(const char *word, const char *list, char separator)
{
    return strstr(format("%c%s%c", separator, list, separator),
                  format("%c%s%c", separator, word, separator));
}

/* Whether the word is a key or a value that has been compared, at the place or below it. */
static bool is_compared(const place *at, const char *word)
{
    bool found = strchr(".=", *at->step) && strcmp(at->step + 1, word) == 0;
    for (const place *child = at->first_child; !found && child; child = child->next)
        found = is_compared(child, word);
    return found && at->is_compared;
}

static bool is_met(const place *at, const char *name)
{
    size_t length = strlen(at->step);
    if (strncmp(name, at->step, length) != 0)
        return false;
    bool found = name[length] == '\0';
    for (const place *child = at->first_child; !found && child; child = child->next)
        found = is_met(child, name + length);
    return found;
}

static int count_uncompared_places(const place *at)
{
    int count = !at->is_compared;
    if (count)
        print_error("%s is written, but never compared\n", place_name(at));
    for (const place *child = at->first_child; at->is_compared && child; child = child->next)
        count += count_uncompared_places(child);
    return count;
}

static int count_uncompared_outputs(const place *record, const source_word *it, const char *outputs)
{
    int count = 0;
    char *rest = NULL;
    for (char *any = strtok_r(format("%s", outputs), " ", &rest); any;
         any = strtok_r(NULL, " ", &rest)) {
        bool found = false;
        for (const place *output = record->first_child; output; output = output->next)
            found = found || (is_among(output->step, any, '|') && is_compared(output, it->word));
        if (!found)
            print_error("%s can write \"%s\", but it is never compared in %s\n", it->file, it->word,
                        any);
        count += !found;
    }
    return count;
}

static int count_uncompared_words(const place *record)
{
    source_words all = words_of_writers();
    int count = 0, words[TAUT_COUNT_OF(writers)] = {0};
    for (const source_word *it = all.at; it < all.at + all.count; it++) {
        int i = 0;
        while (i < TAUT_COUNT_OF(writers) && strcmp(writers[i].file, it->file) != 0)
            i++;
        if (i == TAUT_COUNT_OF(writers)) {
            print_error("%s can write \"%s\", but is not in the table of writers\n", it->file,
                        it->word);
            count++;
        } else if (++words[i] && !is_among(it->word, writers[i].other_words, ' ')) {
            count += count_uncompared_outputs(record, it, writers[i].outputs);
        }
    }
    for (int i = 0; i < TAUT_COUNT_OF(writers); i++)
        assert_where(words[i] > 0, "%s is in the table of writers, but writes no JSON",
                     writers[i].file);
    return count;
}

/* Where a value is null or a single letter, the source does not show it as a word. */
static int count_unmet_places(const place *record)
{
    static const char *const names[] = {"path.length=null",
                                        "path/geojson.properties.length=null",
                                        "info.assumptions.3=null",
                                        "info.degeneracies[](high-degree).s[]",
                                        "info.degeneracies[](high-degree).s.x",
                                        "map.targets=b",
                                        "map.targets=p",
                                        "decompose/boundary.events[].minpoly=null",
                                        "decompose/boundary.events[].causes[](three-way).t=null",
                                        "decompose/boundary.events[].change[].part=v",
                                        "decompose/boundary.events[].change[].part=e",
                                        "decompose/boundary.events[].change[].part=c",
                                        "decompose/boundary.events[].change[].before=null",
                                        "decompose/boundary.events[].change[].after=null",
                                        "decompose/boundary.events[].change[].at",
                                        "decompose/domain.location=null",
                                        "decompose/domain.location.cell",
                                        "decompose/domain.location.curve",
                                        "decompose/domain.location.vertex",
                                        "decompose/domain.curves[](boundary).right=null",
                                        "decompose/domain.curves[](alignment).signature",
                                        "decompose/geojson.features[].geometry=null",
                                        "envelope.edges[].moves=s",
                                        "envelope.edges[].moves=t",
                                        "envelope.edges[].ends[]=null",
                                        "diameter.best_so_far[].t",
                                        "center.best_so_far[].farthest"};
    int count = 0;
    for (int i = 0; i < TAUT_COUNT_OF(names); i++) {
        if (!is_met(record, names[i])) {
            print_error("%s is never written\n", names[i]);
            count++;
        }
    }
    return count;
}

TEST(outputs_have_each_key_and_word_compared_with_something_independent)
{
    skip_in_a_short_run();
    const place *record = start_record();
    compare_domains();
    compare_paths();
    compare_maps();
    compare_events();
    compare_curves();
    compare_pairs();
    compare_verdicts();
    int uncompared = count_uncompared_places(record) + count_uncompared_words(record) +
                     count_unmet_places(record);
    assert_int_equal(wrong_values(), 0);
    assert_int_equal(uncompared, 0);
}
