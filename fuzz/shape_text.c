/* Shapes as WKT and GeoJSON. */
#include "fuzz/shape.h"

#include <float.h>
#include <math.h>

/* A double whose last bit weighs 2^-k has k decimal places, and printf writes them exactly. */
void put_number(FILE *out, double number)
{
    if (fabs(number) < 0x1p53 && number == floor(number)) {
        fprintf(out, "%lld", (long long)number);
        return;
    }
    int exponent;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(number), &exponent), DBL_MANT_DIG);
    int places = DBL_MANT_DIG - exponent - __builtin_ctzll(mantissa);
    fprintf(out, "%.*f", places > 0 ? places : 0, number);
    if (places <= 0)
        fputs(".0", out); /* some JSON readers refuse an integer past 64 bits */
}

void put_json_point(FILE *out, point p)
{
    fputc('[', out);
    put_number(out, p.x);
    fputc(',', out);
    put_number(out, p.y);
    fputc(']', out);
}

static void put_wkt_point(FILE *out, point p)
{
    put_number(out, p.x);
    fputc(' ', out);
    put_number(out, p.y);
}

static void put_polygons(FILE *out, const shape *s, const char *brackets, const char *comma,
                         void (*put_point)(FILE *, point))
{
    int depth = shape_polygons(s) > 1 ? 2 : 1;
    for (int i = 0; i < depth; i++)
        fputc(brackets[0], out);
    for (int r = 0; r < s->ring_count; r++) {
        if (r > 0 && s->rings[r].is_hole)
            fputs(comma, out);
        else if (r > 0)
            fprintf(out, "%c%s%c", brackets[1], comma, brackets[0]);
        fputc(brackets[0], out);
        for (int i = 0; i <= s->rings[r].count; i++) {
            fputs(i ? comma : "", out);
            put_point(out, ring_point(s, s->rings[r], i));
        }
        fputc(brackets[1], out);
    }
    for (int i = 0; i < depth; i++)
        fputc(brackets[1], out);
}

void put_wkt(FILE *out, const shape *s)
{
    fputs(shape_polygons(s) > 1 ? "MULTIPOLYGON " : "POLYGON ", out);
    put_polygons(out, s, "()", ", ", put_wkt_point);
}

void put_geojson(FILE *out, const shape *s)
{
    fprintf(out, "{\"type\":\"%sPolygon\",\"coordinates\":", shape_polygons(s) > 1 ? "Multi" : "");
    put_polygons(out, s, "[]", ",", put_json_point);
    fputc('}', out);
}

/* Reads whatever it can, and then holds the text against what it would write. */
bool shape_parse(shape *s, const char *wkt)
{
    *s = (shape){0};
    for (const char *at = wkt; (at = strchr(at, '(')) != NULL;) {
        if (*++at == '(')
            continue;
        shape_open_ring(s, s->ring_count > 0 && at[-2] != '(');
        for (char *end = NULL; *at == ' ' || !end; at = end + (*end == ',')) {
            double x = strtod(at, &end), y = strtod(end, &end);
            if (*end == ',' && isfinite(x) && isfinite(y))
                shape_add(s, (point){x, y});
            else if (*end != ')' || s->rings[s->ring_count - 1].count == 0)
                return false;
        }
    }
    text again;
    text_begin(&again);
    put_wkt(again.out, s);
    fputc('\n', again.out);
    bool same = strcmp(text_end(&again), wkt) == 0;
    free(again.string);
    return same;
}
