#include "oracle/check/json_tree.h"

void taut_json_clear(taut_json *json)
{
    TAUT_RELEASE(&json->values);
    taut_text_clear(&json->bytes);
}

taut_span taut_json_text(const taut_json *json, const taut_json_value *value)
{
    static const char *const names[] = {"null", "false", "true", NULL, NULL, "[...]", "{...}"};
    if (names[value->type])
        return taut_span_of(names[value->type]);
    return (taut_span){json->bytes.at + value->extent, (size_t)value->count};
}
