#include "tests/outputs/words.h"

#include <ftw.h>
#include <regex.h>

#include "tests/support/support.h"

/* A function or a variable. Its code has no comments, and its strings stand apart, one a line. */
typedef struct {
    const char *file, *name, *code, *strings;
    bool gives_names, is_in_writer;
} definition;

enum { HEAD, KEY, OTHER_FORMAT, WORDS, PATTERNS };

#define WORD "([A-Za-z][-A-Za-z0-9_]*)"

static const char *const pattern_texts[PATTERNS] = {
    [HEAD] = "(const char \\*(const )?)?([a-z_0-9]+)[[(]",
    [KEY] = "\"(" WORD "|%s)\":([^ ]|$)",
    [OTHER_FORMAT] = "add_text|_(svg|csv|xml|junit|html|picture|summary)|_text$|explanation",
    [WORDS] = "\"" WORD "\"|^" WORD "$"};

static regex_t patterns[PATTERNS];
static TAUT_ARRAY(definition) definitions;

static bool matches(int pattern, const char *text)
{
    return regexec(&patterns[pattern], text, 0, NULL, 0) == 0;
}

static const char *group(const char *text, regmatch_t match)
{
    return format("%.*s", (int)(match.rm_eo - match.rm_so), text + match.rm_so);
}

/* Returns its closing quote. Strings that follow each other stay on one line. */
static const char *read_string(taut_text *strings, const char *at)
{
    for (at++; *at != '"'; at++) {
        bool is_escaped = *at == '\\';
        at += is_escaped;
        taut_text_add_bytes(strings, is_escaped && *at != '"' ? "~" : at, 1);
    }
    if (at[1 + strspn(at + 1, " \n")] != '"')
        taut_text_add_char(strings, '\n');
    return at;
}

static void add_definition(const char *file, taut_text *code, taut_text *strings)
{
    definition it = {
        .file = file, .name = "", .code = keep_text(code), .strings = keep_text(strings)};
    regmatch_t head[4];
    if (*it.strings == '\0' && !strstr(it.code, "taut_"))
        return;
    if (regexec(&patterns[HEAD], it.code, 4, head, 0) == 0) {
        it.name = group(it.code, head[3]);
        it.gives_names = head[1].rm_so >= 0;
    }
    TAUT_PUSH(&definitions, it);
}

static int read_file(const char *path, const struct stat *facts, int type, struct FTW *position)
{
    (void)facts;
    if (type != FTW_F || strcmp(path + strlen(path) - 2, ".c") != 0)
        return 0;
    const char *file = format("%s", path + position->base);
    taut_text code = {0}, strings = {0};
    int first = definitions.count, depth = 0;
    for (const char *at = contents_of(path); *at; at++) {
        if (strncmp(at, "/*", 2) == 0)
            at = strstr(at, "*/") + 1;
        else if (strncmp(at, "#include", 8) == 0 || strncmp(at, "//", 2) == 0)
            at = strchr(at, '\n');
        else if (*at == '\'')
            at = strchr(at + 2 + (at[1] == '\\'), '\'');
        else if (*at == '"')
            at = read_string(&strings, at);
        else
            taut_text_add_char(&code, *at);
        depth += (*at == '{') - (*at == '}');
        if (depth == 0 && (*at == ';' || (*at == '}' && at[1] == '\n')))
            add_definition(file, &code, &strings);
    }
    add_definition(file, &code, &strings);
    bool is_writer = false;
    for (int i = first; i < definitions.count; i++)
        is_writer = is_writer || matches(KEY, definitions.at[i].strings) ||
                    strstr(definitions.at[i].code, "taut_add_json_remark");
    for (int i = first; i < definitions.count; i++)
        definitions.at[i].is_in_writer = is_writer;
    return 0;
}

static void add_words(source_words *all, const char *file, const char *strings)
{
    regmatch_t found[3];
    for (int flags = 0; regexec(&patterns[WORDS], strings, 3, found, flags) == 0;
         flags = REG_NOTBOL) {
        const char *word = group(strings, found[found[1].rm_so >= 0 ? 1 : 2]);
        bool is_new = true;
        for (int i = 0; is_new && i < all->count; i++)
            is_new = all->at[i].file != file || strcmp(all->at[i].word, word) != 0;
        if (is_new)
            TAUT_PUSH(all, (source_word){file, word});
        strings += found[0].rm_eo;
    }
}

static bool mentions(const char *code, const char *name)
{
    for (const char *at = code; (at = strstr(at, name)) != NULL; at++)
        if (at > code && at[-1] != '_' && !taut_is_letter(at[-1]) &&
            strchr("[(,)", at[strlen(name)]))
            return true;
    return false;
}

source_words words_of_writers(void)
{
    source_words all = {0};
    for (int i = 0; i < PATTERNS; i++)
        assert_int_equal(regcomp(&patterns[i], pattern_texts[i], REG_EXTENDED | REG_NEWLINE), 0);
    assert_int_equal(nftw(source_file("oracle"), read_file, 8, 0), 0);
    const definition *end = definitions.at + definitions.count;
    for (const definition *it = definitions.at; it < end; it++) {
        if (!it->is_in_writer || (matches(OTHER_FORMAT, it->name) && !matches(KEY, it->strings)))
            continue;
        add_words(&all, it->file, it->strings);
        for (const definition *names = definitions.at; names < end; names++)
            if (names->gives_names && strncmp(names->name, "taut_", 5) == 0 &&
                mentions(it->code, names->name))
                add_words(&all, it->file, names->strings);
    }
    for (int i = 0; i < PATTERNS; i++)
        regfree(&patterns[i]);
    TAUT_RELEASE(&definitions);
    keep(all.at, free);
    return all;
}
