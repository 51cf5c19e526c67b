/* Prints the percentage of pixels in which two pictures differ by more than a tolerance, which
 * is for the sum of their channels' differences. */
#include <stdio.h>
#include <stdlib.h>

#include <scoria/picture.h>

static sco_picture *load(const char *path)
{
    sco_error error;
    sco_picture *picture = sco_picture_load(path, NULL, &error);
    if (!picture)
        fprintf(stderr, "%s\n", error.message);
    return picture;
}

static int compare(const sco_picture *a, const sco_picture *b, long tolerance)
{
    if (a->width != b->width || a->height != b->height || a->format != SCO_PIXEL_RGBA8 ||
        b->format != SCO_PIXEL_RGBA8) {
        fputs("the pictures must have 8 bits a channel, and the same size\n", stderr);
        return 1;
    }
    size_t count = (size_t)a->width * a->height;
    size_t differing = 0;
    const uint8_t *p = a->pixels;
    const uint8_t *q = b->pixels;
    for (size_t i = 0; i < count; i++, p += 4, q += 4)
        differing +=
            abs(p[0] - q[0]) + abs(p[1] - q[1]) + abs(p[2] - q[2]) + abs(p[3] - q[3]) > tolerance;
    printf("%d\n", (int)(100.0 * (double)differing / (double)count));
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("Usage: bench-difference PICTURE PICTURE TOLERANCE\n", stderr);
        return 2;
    }
    sco_picture *a = load(argv[1]);
    sco_picture *b = load(argv[2]);
    int status = a && b ? compare(a, b, strtol(argv[3], NULL, 10)) : 1;
    sco_picture_destroy(a);
    sco_picture_destroy(b);
    return status;
}
