/* Files and processes, for the tests. They run in the build folder. */
#include "tests/support/support.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "oracle/io/read/input.h"

static char *scratch;

const char *source_file(const char *name)
{
    const char *root = getenv("srcdir");
    return format("%s/%s", keep_string(realpath(root ? root : ".", NULL)), name);
}

const char *contents_of(const char *file)
{
    taut_context *context = taut_context_new();
    taut_text text = {0};
    taut_status status = taut_input_read(&text, context, file);
    taut_context_free(context);
    if (status != TAUT_OK)
        fail_msg("cannot read %s", file);
    return keep_text(&text);
}

const char *public_file(const char *name)
{
    const char *file = source_file(format("../shared/data/%s", name));
    if (access(file, R_OK) != 0) {
        print_message("the public map %s is absent\n", name);
        skip();
    }
    return file;
}

static const char *scratch_folder(void)
{
    if (!scratch) {
        const char *temporary = getenv("TMPDIR");
        scratch = taut_copy_string(format("%s/taut-test-XXXXXX", temporary ? temporary : "/tmp"));
        assert_non_null(mkdtemp(scratch));
    }
    return scratch;
}

void remove_scratch_folder(void)
{
    if (scratch && system(format("rm -rf '%s'", scratch)) != 0)
        print_error("cannot remove %s\n", scratch);
    free(scratch);
    scratch = NULL;
}

void put_file(const char *name, const char *contents)
{
    FILE *file = fopen(format("%s/%s", scratch_folder(), name), "wb");
    assert_true(file && fputs(contents, file) >= 0 && fclose(file) == 0);
}

run_result shell(const char *pattern, ...)
{
    taut_text command = {0};
    va_list arguments;
    va_start(arguments, pattern);
    taut_text_vformat(&command, pattern, arguments);
    va_end(arguments);
    const char *folder = scratch_folder();
    int status = system(format("PATH=\"$PWD:$PWD/tests:$PATH\"; cd '%s' && { %s\n} >.out 2>.err "
                               "</dev/null",
                               folder, keep_text(&command)));
    return (run_result){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                        contents_of(format("%s/.out", folder)),
                        contents_of(format("%s/.err", folder))};
}
