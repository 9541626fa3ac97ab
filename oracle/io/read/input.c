#include "oracle/io/read/input.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_BYTES = 1 << 16,
    BYTES_BETWEEN_POLLS = 1 << 22,
    WAIT_MILLISECONDS = 20,
    END_OF_FILE_MARK = 0x1a
};

const char *taut_input_name(const char *file)
{
    return strcmp(file, "-") == 0 ? "standard input" : file;
}

static taut_status too_large(taut_context *context)
{
    return TAUT_FAIL(context, TAUT_BAD_INPUT, "the input is past the limit of 1 GiB");
}

static taut_status cannot_read(taut_context *context)
{
    return TAUT_FAIL(context, TAUT_IO_ERROR, "cannot read: %s", strerror(errno));
}

/* After a pass over so many bytes. */
static taut_status poll_if_many(taut_context *context, size_t bytes)
{
    return bytes >= BYTES_BETWEEN_POLLS ? taut_poll(context) : TAUT_OK;
}

static bool can_be_stopped(const taut_context *context)
{
    return context->options.deadline > 0 || context->interrupted;
}

static taut_status read_stream(taut_text *bytes, taut_context *context, FILE *stream, size_t step)
{
    while (!feof(stream)) {
        size_t got = fread(taut_text_room(bytes, step), 1, step, stream);
        taut_text_truncate(bytes, bytes->size + got);
        if (ferror(stream))
            return cannot_read(context);
        if (bytes->size > TAUT_MAX_FILE_BYTES)
            return too_large(context);
        TAUT_TRY(poll_if_many(context, bytes->size));
    }
    return TAUT_OK;
}

/* A pipe or a terminal can keep a reader waiting for ever, so this waits a little at a time. What
 * is there at once is read even after a stop, as a small file is. */
static taut_status read_pipe(taut_text *bytes, taut_context *context, int descriptor)
{
    for (bool is_first = true;; is_first = false) {
        int ready = poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, WAIT_MILLISECONDS);
        ssize_t got =
            ready > 0 ? read(descriptor, taut_text_room(bytes, READ_BYTES), READ_BYTES) : -1;
        if (got < 0 && ready != 0 && errno != EINTR && errno != EAGAIN)
            return cannot_read(context);
        if (ready > 0)
            taut_text_truncate(bytes, bytes->size + (size_t)FLINT_MAX(got, 0));
        if (got == 0)
            return TAUT_OK;
        if (bytes->size > TAUT_MAX_FILE_BYTES)
            return too_large(context);
        TAUT_TRY(is_first ? TAUT_OK : taut_poll(context));
    }
}

static taut_status read_all(taut_text *bytes, taut_context *context, FILE *stream)
{
    struct stat facts;
    if (fstat(fileno(stream), &facts) != 0 || !S_ISREG(facts.st_mode))
        return can_be_stopped(context) ? read_pipe(bytes, context, fileno(stream))
                                       : read_stream(bytes, context, stream, READ_BYTES);
    if (facts.st_size > TAUT_MAX_FILE_BYTES)
        return too_large(context);
    size_t step = (size_t)facts.st_size + 1;
    return read_stream(bytes, context, stream,
                       FLINT_MIN(FLINT_MAX(step, (size_t)BUFSIZ), (size_t)BYTES_BETWEEN_POLLS));
}

/* Opening a named pipe would wait for its writer. */
static FILE *open_file(const taut_context *context, const char *file)
{
    int descriptor = open(file, O_RDONLY | O_CLOEXEC | (can_be_stopped(context) ? O_NONBLOCK : 0));
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (descriptor >= 0 && !stream)
        close(descriptor);
    return stream;
}

taut_status taut_input_read(taut_text *bytes, taut_context *context, const char *file)
{
    FILE *stream = strcmp(file, "-") == 0 ? stdin : open_file(context, file);
    if (!stream)
        return TAUT_FAIL(context, TAUT_IO_ERROR, "%s: cannot open: %s", file, strerror(errno));
    taut_status status = read_all(bytes, context, stream);
    if (stream != stdin)
        fclose(stream);
    return taut_fail_at(context, status, taut_input_name(file), 0);
}

size_t taut_utf8_length(taut_span span)
{
    const unsigned char *at = (const unsigned char *)span.at;
    if (at[0] < 0x80)
        return 1;
    size_t length = at[0] >= 0xf0 ? 4 : at[0] >= 0xe0 ? 3 : 2;
    if (at[0] < 0xc2 || at[0] > 0xf4 || span.size < length)
        return 0;
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fU);
    }
    bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
    return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

static bool is_utf8(const taut_text *text)
{
    unsigned char all = 0;
    for (size_t i = 0; i < text->size; i++)
        all |= (unsigned char)text->at[i];
    for (size_t i = 0, length; all >= 0x80 && i < text->size; i += length)
        if ((length = taut_utf8_length((taut_span){text->at + i, text->size - i})) == 0)
            return false;
    return true;
}

static bool starts_with(const taut_text *text, const char *bytes, size_t size)
{
    return text->size >= size && memcmp(text->at, bytes, size) == 0;
}

/* By its mark or, since every format starts with ASCII, by where the zero bytes are. */
static const char *wide_encoding(const taut_text *text)
{
    const char *at = text->at;
    if (text->size < 4)
        return NULL;
    if (starts_with(text, "\xff\xfe\0\0", 4) || (at[0] && !at[1] && !at[2] && !at[3]))
        return "UTF-32LE";
    if (starts_with(text, "\0\0\xfe\xff", 4) || (!at[0] && !at[1] && !at[2] && at[3]))
        return "UTF-32BE";
    if (starts_with(text, "\xff\xfe", 2) || (at[0] && !at[1] && !at[3]))
        return "UTF-16LE";
    if (starts_with(text, "\xfe\xff", 2) || (!at[0] && at[1] && !at[2]))
        return "UTF-16BE";
    return NULL;
}

/* No encoding used here needs more than three bytes of UTF-8 for one of its own. A stop leaves the
 * text as it was. */
static bool convert(taut_text *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    taut_text converted = {0};
    size_t left = text->size, room = 3 * text->size;
    char *in = text->at, *out = taut_text_room(&converted, room);
    bool whole = true;
    while (whole && left > 0) {
        size_t given = FLINT_MIN(left, (size_t)BYTES_BETWEEN_POLLS), unread = given;
        whole = iconv(converter, &in, &unread, &out, &room) != (size_t)-1 ||
                (errno == EINVAL && given < left);
        left -= given - unread;
        whole = whole && (left == 0 || !taut_should_stop());
    }
    iconv_close(converter);
    taut_text_truncate(&converted, (size_t)(out - converted.at));
    taut_text_clear(whole ? text : &converted);
    if (whole)
        *text = converted;
    return whole;
}

/* A byte-order mark can start any line of files that were joined. */
static void tidy_lines(taut_text *text)
{
    if (text->size > 0 && text->at[text->size - 1] == END_OF_FILE_MARK)
        taut_text_truncate(text, text->size - 1);
    if (!strchr(text->at, '\r') && !strchr(text->at, '\xef'))
        return;
    char *out = text->at;
    for (const char *in = text->at; *in; in++) {
        if ((out == text->at || out[-1] == '\n') && strncmp(in, "\xef\xbb\xbf", 3) == 0) {
            in += 2;
        } else if (*in == '\r') {
            in += strncmp(in, "\r\r\n", 3) == 0 ? 2 : in[1] == '\n';
            *out++ = '\n';
        } else {
            *out++ = *in;
        }
    }
    taut_text_truncate(text, (size_t)(out - text->at));
}

/* Names are the only text, so a wrong guess only garbles them, unless the second byte of a
 * character is taken for a backslash. Only then are the double-byte pages tried. */
static const char *convert_legacy(taut_text *text)
{
    static const char *const pages[] = {"CP932", "GBK", "BIG5", "WINDOWS-1252", "ISO-8859-1", NULL};
    const char *const *page = pages + 3;
    for (size_t i = 1; i < text->size; i++)
        if ((text->at[i - 1] & 0x80) && text->at[i] == '\\')
            page = pages;
    while (*page && !convert(text, *page))
        page++;
    return *page;
}

static taut_status decode(taut_text *text, taut_context *context, const char *name)
{
    if (text->size > TAUT_MAX_FILE_BYTES)
        return too_large(context);
    if (starts_with(text, "\x1f\x8b", 2) || starts_with(text, "PK\3\4", 4))
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "this is a compressed file or a workbook; unpack it, or save it as CSV");
    const char *wide = wide_encoding(text);
    bool is_whole = !wide || convert(text, wide);
    TAUT_TRY(poll_if_many(context, text->size));
    if (!is_whole)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "this is not text, or is %s that is cut short",
                         wide);
    if (memchr(text->at, '\0', text->size))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "this is not text: it holds a zero byte");
    if (!is_utf8(text)) {
        const char *page = convert_legacy(text);
        TAUT_TRY(poll_if_many(context, text->size));
        if (!page)
            return TAUT_FAIL(context, TAUT_BAD_INPUT, "the encoding is unknown; save it as UTF-8");
        taut_note(context, "%s: not UTF-8, so names are read as %s", name, page);
    }
    TAUT_TRY(poll_if_many(context, text->size));
    tidy_lines(text);
    return poll_if_many(context, text->size);
}

taut_status taut_input_decode(taut_text *text, taut_context *context, const char *name)
{
    taut_text_add(text, "");
    return taut_fail_at(context, decode(text, context, name), name, 0);
}
