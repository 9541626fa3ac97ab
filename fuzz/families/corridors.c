/* Families of rectilinear corridors. Grids and mazes are drawn as cells, and taut traces them. */
#include "fuzz/families/families.h"

#include <math.h>

/* The text of a Moving AI map, every cell blocked at first. */
typedef struct {
    char *text, *rows;
    int width, height;
} board;

static board board_new(int width, int height)
{
    text t;
    text_begin(&t);
    int header = fprintf(t.out, "type octile\nheight %d\nwidth %d\nmap\n", height, width);
    for (int y = 0; y < height; y++)
        for (int x = 0; x <= width; x++)
            fputc(x < width ? '@' : '\n', t.out);
    text_end(&t);
    return (board){t.string, t.string + header, width, height};
}

static char *cell(const board *b, int x, int y)
{
    return &b->rows[(size_t)y * (size_t)(b->width + 1) + (size_t)x];
}

static void trace(draft *d, board b)
{
    taut_domain *domain = NULL;
    if (taut_domain_parse(&domain, d->settings->context, b.text, strlen(b.text), "") == TAUT_OK)
        d->trial.shape = shape_of_domain(domain);
    taut_domain_free(domain);
    free(b.text);
}

/* A pinch is two cells that meet at a corner between two of the other kind. Going through the cells
 * in order, the last of the four can always prevent one. */
void draw_grid(draft *d)
{
    int area = d->vertices * 3 / 2, width = 2 + (int)sqrt(area) - below(&d->dice, 3);
    width = width > 2 ? width : 2;
    board b = board_new(width, area > 2 * width ? (area + width / 2) / width : 2);
    for (int y = 0; y < b.height; y++) {
        for (int x = 0; x < b.width; x++) {
            *cell(&b, x, y) = one_in(&d->dice, 4) ? '@' : '.';
            if (d->settings->no_pinches && x > 0 && y > 0 &&
                *cell(&b, x - 1, y) == *cell(&b, x, y - 1) &&
                *cell(&b, x - 1, y) != *cell(&b, x - 1, y - 1))
                *cell(&b, x, y) = *cell(&b, x - 1, y);
        }
    }
    trace(d, b);
}

/* Every room opens to the left or downwards, which joins them all, and some do both. */
void draw_maze(draft *d)
{
    int rooms = d->vertices * 2 / 3, columns = (int)fmax(2, sqrt(rooms));
    int rows = (int)fmax(2, round((double)rooms / columns));
    board b = board_new(2 * columns - 1, 2 * rows - 1);
    for (int y = 0; y < b.height; y += 2) {
        for (int x = 0; x < b.width; x += 2) {
            int doors = below(&d->dice, 9);
            *cell(&b, x, y) = '.';
            if (x > 0 && (y == 0 || doors <= 4))
                *cell(&b, x - 1, y) = '.';
            if (y > 0 && (x == 0 || doors >= 4))
                *cell(&b, x, y - 1) = '.';
        }
    }
    trace(d, b);
}

static point heading(int leg)
{
    static const point headings[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    return headings[leg % 4];
}

/* The two walls of a corridor of width 2 along a square spiral, out by one and back by the other.
 */
void draw_spiral(draft *d)
{
    int legs = d->vertices > 6 ? d->vertices / 2 - 1 : 2, pitch = between(&d->dice, 3, 5);
    shape *s = &d->trial.shape;
    point at = {0, 0};
    shape_open_ring(s, false);
    for (int step = 0; step < 2 * legs + 2; step++) {
        int corner = step <= legs ? step : 2 * legs + 1 - step, side = step <= legs ? -1 : 1;
        point in = corner > 0 ? heading(corner) : (point){0, 0}; /* each leg's left */
        point out = corner < legs ? heading(corner + 1) : (point){0, 0};
        shape_add(s, (point){at.x + side * (in.x + out.x), at.y + side * (in.y + out.y)});
        int leg = step < legs ? corner : corner - 1, length = -side * pitch * (1 + leg / 2);
        if (step != legs && leg >= 0)
            at = (point){at.x + length * heading(leg).x, at.y + length * heading(leg).y};
    }
}
