#include "fuzz/base.h"

#include <stdarg.h>
#include <time.h>

#include "oracle/cli/output.h"

_Noreturn void out_of_memory(void)
{
    output_abandon();
    complain("out of memory");
    exit(EXIT_UNDECIDED);
}

void *grown(void *array, int count, size_t size)
{
    if (!array || (count & (count - 1)) == 0)
        array = realloc(array, (count > 0 ? 2 * (size_t)count : 1) * size);
    if (!array)
        out_of_memory();
    return array;
}

void text_begin(text *t)
{
    t->out = open_memstream(&t->string, &t->size);
    if (!t->out)
        out_of_memory();
}

char *text_end(text *t)
{
    if (ferror(t->out) || fclose(t->out) != 0)
        out_of_memory();
    return t->string;
}

char *printed(const char *format, ...)
{
    text t;
    text_begin(&t);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(t.out, format, arguments);
    va_end(arguments);
    return text_end(&t);
}

static bool write_to_stream(void *data, const char *bytes, size_t size)
{
    return fwrite(bytes, 1, size, data) == size;
}

taut_sink sink_to(FILE *out, taut_format format)
{
    return (taut_sink){format, write_to_stream, out};
}

static int printable(char c)
{
    return c >= ' ' && c <= '~' ? c : '?';
}

void put_json_string(FILE *out, const char *string)
{
    fputc('"', out);
    for (; *string; string++) {
        if (strchr("\"\\\n", *string))
            fprintf(out, "\\%c", *string == '\n' ? 'n' : *string);
        else
            fputc(printable(*string), out);
    }
    fputc('"', out);
}

void put_xml_text(FILE *out, const char *string)
{
    for (; *string; string++) {
        if (strchr("<>&\"\n", *string))
            fprintf(out, "&#%d;", *string);
        else
            fputc(printable(*string), out);
    }
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

uint64_t roll(dice *d)
{
    uint64_t bits = d->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

int below(dice *d, int limit)
{
    return limit > 0 ? (int)(roll(d) % (uint64_t)limit) : 0;
}

int between(dice *d, int low, int high)
{
    return low + below(d, high - low + 1);
}

bool one_in(dice *d, int count)
{
    return below(d, count) == 0;
}

double fraction(dice *d)
{
    return (double)(roll(d) >> 11) * 0x1p-53;
}
