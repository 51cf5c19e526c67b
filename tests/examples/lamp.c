/* Usage: test-lamp PICTURE.ppm. Judges what examples/lamp.c drew, by casting a ray for each pixel.
 * It uses only the C library, so that it runs on Windows too. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 320,
    HEIGHT = 240,
    MARGIN = 2,    /* pixels around an edge, where samples and the shadow's filter blend */
    TOLERANCE = 4, /* of 255. glTF's formulas lose some light that Scoria keeps */
};

typedef enum region {
    BACKGROUND,
    FLOOR,
    SHADOW,
    TILE,
    REGION_COUNT
} region;

typedef struct vector {
    double x, y, z;
} vector;

static const vector eye = {0, 4, 3};
static const vector lamp = {-1.5, 2.5, -0.5};

static vector move(vector from, double by, vector way)
{
    return (vector){from.x + by * way.x, from.y + by * way.y, from.z + by * way.z};
}

static double dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static vector unit(vector v)
{
    return move((vector){0}, 1 / sqrt(dot(v, v)), v);
}

static bool hits_square(vector from, vector way, double half, double y, vector *point)
{
    *point = move(from, (y - from.y) / way.y, way);
    return fabs(point->x) < half && fabs(point->z) < half;
}

static region cast(int x, int y, vector *point)
{
    double pitch = 2 * tan(M_PI / 8) / HEIGHT;
    vector way = {(x + 0.5 - WIDTH / 2.0) * pitch, -0.8, -0.6};
    way = move(way, (HEIGHT / 2.0 - y - 0.5) * pitch, (vector){0, 0.6, -0.8});
    if (hits_square(eye, way, 0.5, 0.8, point))
        return TILE;
    if (!hits_square(eye, way, 2, 0, point))
        return BACKGROUND;
    return hits_square(*point, move(lamp, -1, *point), 0.5, 0.8, &(vector){0}) ? SHADOW : FLOOR;
}

static bool is_near_edge(int x, int y, region here)
{
    for (int down = -MARGIN; down <= MARGIN; down++) {
        for (int across = -MARGIN; across <= MARGIN; across++) {
            if (cast(x + across, y + down, &(vector){0}) != here)
                return true;
        }
    }
    return false;
}

/* By the glTF specification's appendix B, for a level dielectric of roughness 1. */
static double radiance(vector point, double albedo)
{
    vector offset = move(lamp, -1, point);
    vector to_lamp = unit(offset);
    vector to_eye = unit(move(eye, -1, point));
    double fresnel = 0.04 + 0.96 * pow(1 - dot(to_eye, unit(move(to_eye, 1, to_lamp))), 5);
    double glossy = 0.5 / (to_lamp.y + to_eye.y);
    double lux = 20 * to_lamp.y / dot(offset, offset);
    return lux * ((1 - fresnel) * albedo + fresnel * glossy) / M_PI;
}

static double expected_value(region where, vector point, int channel)
{
    static const double colors[REGION_COUNT][3] = {
        [BACKGROUND] = {0.2, 0.2, 0.4}, [FLOOR] = {0.7, 0.7, 0.6}, [TILE] = {0.6, 0.1, 0.05}};
    if (where == BACKGROUND || where == SHADOW)
        return 255 * colors[where][channel];
    double light = fmin(radiance(point, colors[where][channel]), 1);
    return 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055);
}

static bool load(const char *path, unsigned char pixels[HEIGHT][WIDTH][3])
{
    static const char expected[] = "P6\n320 240\n255\n";
    char header[sizeof expected] = "";
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    bool is_whole = fread(header, sizeof header - 1, 1, file) && strcmp(header, expected) == 0 &&
                    fread(pixels, HEIGHT * WIDTH * 3, 1, file) && fgetc(file) == EOF;
    fclose(file);
    return is_whole;
}

int main(int argc, char **argv)
{
    static unsigned char pixels[HEIGHT][WIDTH][3];
    if (argc != 2 || !load(argv[1], pixels)) {
        puts("there is no picture of 320x240");
        return EXIT_FAILURE;
    }
    int counts[REGION_COUNT] = {0};
    double worst[REGION_COUNT] = {0};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            vector point;
            region here = cast(x, y, &point);
            if (is_near_edge(x, y, here))
                continue;
            counts[here]++;
            for (int i = 0; i < 3; i++)
                worst[here] =
                    fmax(worst[here], fabs(pixels[y][x][i] - expected_value(here, point, i)));
        }
    }
    static const char *const names[] = {"background", "floor", "shadow", "tile"};
    bool is_right = true;
    for (int i = 0; i < REGION_COUNT; i++) {
        printf("%s: %d pixels, off by at most %.1f\n", names[i], counts[i], worst[i]);
        is_right &= counts[i] > 1000 && worst[i] <= TOLERANCE;
    }
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
