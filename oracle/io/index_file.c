/* An index to and from a file. */
#include "oracle/index/index.h"
#include "oracle/io/read/input.h"
#include "oracle/io/write/results.h"

/* Format 1 located a source inside the domain in a way that is no longer used. Such a file is
 * checked like any other, and its index is then computed anew. A partial one is not, since that may
 * never end; it keeps its maps of the boundary. */
static taut_status open_index(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name)
{
    TAUT_TRY(taut_index_decode(index, context, domain, bytes, name));
    if ((*index)->version > 1 || (*index)->which != TAUT_CASE_PP || (*index)->is_partial)
        return TAUT_OK;
    taut_note(context,
              "%s: a pp index of format 1 is computed anew each time it is opened; write it again "
              "with taut index to save that time",
              name);
    taut_index_free(*index);
    TAUT_TRY(taut_index_build(index, context, domain, TAUT_CASE_PP));
    free((*index)->name);
    (*index)->name = taut_copy_string(name);
    return TAUT_OK;
}

taut_status taut_index_parse(taut_index **index, taut_context *context, const taut_domain *domain,
                             const char *bytes, size_t size, const char *name)
{
    TAUT_CALL(context);
    taut_text copy = {0};
    taut_text_add_bytes(&copy, bytes, size);
    return open_index(index, context, domain, &copy, name ? name : "the index");
}

taut_status taut_index_read(taut_index **index, taut_context *context, const taut_domain *domain,
                            const char *file)
{
    TAUT_CALL(context);
    *index = NULL;
    taut_text bytes = {0};
    taut_status status = taut_input_read(&bytes, context, file);
    if (status == TAUT_OK)
        status = open_index(index, context, domain, &bytes, taut_input_name(file));
    if (status == TAUT_OK && (*index)->is_partial)
        taut_note(context, "%s: the index is partial; the search answers what it lacks",
                  (*index)->name);
    taut_text_clear(&bytes);
    return status;
}

taut_status taut_write_index(const taut_sink *sink, taut_context *context, const taut_index *index)
{
    TAUT_WRITING_CALL(context);
    taut_text copy = {0};
    taut_text_add_bytes(&copy, index->bytes.at, index->bytes.size);
    TAUT_TRY(taut_emit(sink, context, &copy));
    if (index->is_partial)
        return TAUT_FAIL(context, TAUT_STOPPED,
                         "undecided: the index is partial, since its build was stopped; the search "
                         "answers what it lacks");
    return TAUT_OK;
}
