#include "oracle/cli/output.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oracle/cli/syntax.h"

static _Atomic(const char *) unfinished;

void output_abandon(void)
{
    const char *file = atomic_load(&unfinished);
    if (file)
        unlink(file);
}

static mode_t mode_of_new_file(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* A link is followed, so that it stays a link. */
static FILE *open_beside(output *out, const struct stat *existing)
{
    static const char suffix[] = ".XXXXXX";
    if (existing && access(out->file, W_OK) != 0)
        return NULL;
    out->target = existing ? realpath(out->file, NULL) : strdup(out->file);
    size_t size = out->target ? strlen(out->target) + sizeof suffix : 0;
    char *temporary = size ? malloc(size) : NULL;
    if (!temporary)
        return NULL;
    snprintf(temporary, size, "%s%s", out->target, suffix);
    int descriptor = mkstemp(temporary);
    if (descriptor < 0) {
        free(temporary);
        return NULL;
    }
    out->temporary = temporary;
    atomic_store(&unfinished, temporary);
    fchmod(descriptor, existing ? existing->st_mode & 0777 : mode_of_new_file());
    return fdopen(descriptor, "wb");
}

static bool is_standard_output(const struct stat *facts)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == facts->st_dev &&
           standard.st_ino == facts->st_ino;
}

static FILE *open_stream(output *out)
{
    struct stat facts;
    if (!out->file)
        return stdout;
    if (stat(out->file, &facts) != 0)
        return open_beside(out, NULL);
    if (is_standard_output(&facts))
        return stdout;
    return S_ISREG(facts.st_mode) ? open_beside(out, &facts) : fopen(out->file, "wb");
}

static bool succeeded(output *out, bool success)
{
    if (!success && out->error == 0)
        out->error = errno ? errno : EIO;
    return out->error == 0;
}

static bool write_bytes(void *data, const char *bytes, size_t size)
{
    output *out = data;
    if (!out->stream && out->error == 0)
        out->stream = open_stream(out);
    return succeeded(out, out->stream && fwrite(bytes, 1, size, out->stream) == size &&
                              fflush(out->stream) == 0);
}

taut_sink output_sink(output *out, const char *file, taut_format format)
{
    *out = (output){.file = file && strcmp(file, "-") != 0 ? file : NULL};
    return (taut_sink){format, write_bytes, out};
}

bool output_finish(output *out, bool keep)
{
    if (out->stream && out->stream != stdout)
        succeeded(out, fclose(out->stream) == 0);
    if (out->temporary) {
        if (!keep || out->error || !succeeded(out, rename(out->temporary, out->target) == 0))
            unlink(out->temporary);
        atomic_store(&unfinished, NULL);
    }
    free(out->temporary);
    free(out->target);
    return out->error == 0;
}

const char *output_name(const output *out)
{
    return out->file ? out->file : "standard output";
}

bool output_replaces(const char *file, const char *input)
{
    struct stat a, b;
    if (!file || !input || stat(file, &a) != 0 || stat(input, &b) != 0 || !S_ISREG(a.st_mode) ||
        a.st_dev != b.st_dev || a.st_ino != b.st_ino)
        return false;
    complain("%s is an input, and the output would replace it", input);
    return true;
}
