/* Polyanya's meshes, versions 2 and 3. The domain is the union of the traversable faces, so its
 * boundary is their edges that have no passable neighbour. */
#include "oracle/io/read/formats.h"

typedef struct {
    int vertex;
    int neighbour; /* passable, across the edge that arrives at the vertex; or -1 */
} corner;

typedef struct {
    taut_run corners; /* none if it is not traversable */
    int line;
} face;

typedef struct {
    taut_outline *outline;
    taut_context *context;
    taut_scanner *in;
    int version, base; /* base: the number of the first vertex and of the first face */
    int vertex_count, face_count;
    TAUT_ARRAY(face) faces;
    TAUT_ARRAY(corner) corners;
} reader;

static taut_status read_within(int *value, reader *r, const char *what, int least, int most)
{
    TAUT_TRY(taut_scan_integer(value, r->in, r->context, what));
    if (*value >= least && *value <= most)
        return taut_step(r->context);
    return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "%s must be from %d to %d, not %d", what, least,
                     most, *value);
}

static taut_status read_header(reader *r)
{
    taut_scanner before = *r->in;
    if (!taut_span_is(taut_scan_word(r->in), "mesh")) {
        *r->in = before;
        return TAUT_EXPECTED(r->in, r->context, "'mesh'");
    }
    TAUT_TRY(read_within(&r->version, r, "the mesh's version", 2, 3));
    r->base = r->version == 3;
    TAUT_TRY(read_within(&r->vertex_count, r, "the number of vertices", 3, TAUT_MAX_VERTICES));
    return read_within(&r->face_count, r, "the number of faces", 1, 2 * TAUT_MAX_VERTICES);
}

static taut_status read_vertex(reader *r)
{
    taut_xy *xy = NULL;
    taut_span x = taut_scan_word(r->in), y = taut_scan_word(r->in);
    if (y.size == 0)
        return TAUT_EXPECTED(r->in, r->context, "the coordinates of a vertex");
    TAUT_TRY(taut_outline_new_point(&xy, r->outline, r->context));
    TAUT_TRY(taut_read_xy(xy, r->context, x, y));
    int count = 0, unused;
    if (r->version == 2)
        TAUT_TRY(read_within(&count, r, "the number of faces at a vertex", 0, INT_MAX));
    for (int i = 0; i < count; i++)
        TAUT_TRY(read_within(&unused, r, "a face at a vertex", -1, r->face_count - 1));
    return TAUT_OK;
}

static taut_status read_face(reader *r)
{
    int traversable = 1, count, number, first = r->corners.count;
    if (r->version == 3)
        TAUT_TRY(read_within(&traversable, r, "a face's traversable flag", 0, 1));
    TAUT_TRY(read_within(&count, r, "the size of a face", 3, r->vertex_count));
    TAUT_PUSH(&r->faces, (face){{first, traversable ? count : 0}, r->in->line});
    for (int i = 0; i < count; i++) {
        TAUT_TRY(
            read_within(&number, r, "a face's vertex", r->base, r->vertex_count - 1 + r->base));
        TAUT_PUSH(&r->corners, (corner){number - r->base, -1});
    }
    for (int i = 0; i < count; i++) {
        TAUT_TRY(read_within(&number, r, "a face's neighbour", r->base ? -r->face_count : -1,
                             r->face_count - 1 + r->base));
        r->corners.at[first + i].neighbour = number >= r->base ? number - r->base : -1;
    }
    return TAUT_OK;
}

static int vertex_before(const reader *r, taut_run corners, int i)
{
    return r->corners.at[corners.first + (i > 0 ? i : corners.count) - 1].vertex;
}

static bool leads_back(const reader *r, int from_face, int neighbour, int from, int to)
{
    taut_run corners = r->faces.at[neighbour].corners;
    for (int i = 0; i < corners.count; i++) {
        corner there = r->corners.at[corners.first + i];
        if (there.vertex == from && there.neighbour == from_face &&
            vertex_before(r, corners, i) == to)
            return true;
    }
    return false;
}

/* An edge is left out only if its neighbour leaves it out too, so the rest are closed curves. */
static taut_status add_boundary(reader *r, int index)
{
    face here = r->faces.at[index];
    for (int i = 0; i < here.corners.count; i++) {
        TAUT_TRY(taut_step(r->context));
        corner end = r->corners.at[here.corners.first + i];
        int from = vertex_before(r, here.corners, i);
        if (end.neighbour < 0 || r->faces.at[end.neighbour].corners.count == 0) {
            taut_origin origin = {0, index + r->base, i, here.line};
            TAUT_PUSH(&r->outline->sides, (taut_side){from, end.vertex, origin});
        } else if (!leads_back(r, index, end.neighbour, from, end.vertex)) {
            r->in->line = here.line;
            return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                             "face %d has face %d as its neighbour across edge %d, but that face "
                             "does not lead back across the same edge",
                             index + r->base, end.neighbour + r->base, i);
        }
    }
    return TAUT_OK;
}

static taut_status read_all(reader *r)
{
    TAUT_TRY(read_header(r));
    for (int i = 0; i < r->vertex_count; i++)
        TAUT_TRY(read_vertex(r));
    for (int i = 0; i < r->face_count; i++)
        TAUT_TRY(read_face(r));
    if (taut_scan_skip(r->in))
        return TAUT_EXPECTED(r->in, r->context, "the end, after the faces that the header counts");
    for (int i = 0; i < r->faces.count; i++)
        TAUT_TRY(add_boundary(r, i));
    return TAUT_OK;
}

taut_status taut_read_mesh(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    reader r = {.outline = outline, .context = context, .in = in};
    outline->kind = TAUT_OUTLINE_MESH;
    taut_status status = read_all(&r);
    TAUT_RELEASE(&r.faces);
    TAUT_RELEASE(&r.corners);
    return status;
}
