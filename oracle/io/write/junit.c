/* JUnit XML: one test case for each claim. */
#include "oracle/io/write/results.h"

static void add_attribute(taut_text *out, const char *name, const char *value)
{
    taut_text_format(out, " %s=\"", name);
    taut_add_xml_text(out, taut_span_of(value));
    taut_text_add_char(out, '"');
}

void taut_add_junit_case(taut_text *out, const taut_claims *claims, const taut_claim *claim,
                         const char *element, const char *type, const char *message)
{
    taut_text_format(out, "    <testcase name=\"line %d%s", claim->line,
                     claim->id.size ? ": " : "");
    taut_add_xml_text(out, taut_text_span(&claim->id));
    taut_text_add_char(out, '"');
    add_attribute(out, "classname", claims->name);
    if (!element) {
        taut_text_add(out, "/>\n");
        return;
    }
    taut_text_format(out, ">\n      <%s", element);
    if (type)
        add_attribute(out, "type", type);
    add_attribute(out, "message", message);
    taut_text_add(out, "/>\n    </testcase>\n");
}

void taut_add_junit_warnings(taut_text *out, taut_span lines)
{
    if (lines.size == 0)
        return;
    taut_text_add(out, "    <system-err>");
    taut_add_xml_text(out, lines);
    taut_text_add(out, "</system-err>\n");
}

static void add_totals(taut_text *out, const taut_tally *tally)
{
    taut_text_format(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n",
                     tally->answered + tally->refuted + tally->undecided + tally->bad,
                     tally->refuted, tally->bad, tally->undecided);
}

void taut_add_junit_report(taut_text *out, const taut_claims *claims, const taut_tally *tally,
                           const taut_text *cases)
{
    taut_text_add(out,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"taut check\"");
    add_totals(out, tally);
    taut_text_add(out, "  <testsuite");
    add_attribute(out, "name", claims->name);
    add_totals(out, tally);
    taut_text_add(out, taut_text_string(cases));
    taut_text_add(out, "  </testsuite>\n</testsuites>\n");
}
