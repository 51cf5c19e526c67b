/* A build tool: writes the table of GGX lobes that shaders/lighting.glsl reads, as RGBA16F.
 *
 * Columns are the square root of n.v, and rows are roughness, both from 0 to 1 inclusive. Besides
 * the usual two terms of the albedo, an entry says which prefiltered lobe stands in best for the
 * real one: that with the same mean direction and the same spread about it.
 *
 * Below it lies the like table for shaders of sheen. */
#include <stdio.h>
#include <tgmath.h>

#include "scene/layers/sheen_lobe.h"
#include "scene/shaders/shared.h"

enum {
    SAMPLES = 2048,
    LAST = SCO_DFG_SIZE - 1,
};

/* The normal is +Z, and the eye lies towards +X. */
typedef struct lobe {
    double scale;
    double bias;
    double mean_x; /* the mean direction of the light that it gathers */
    double mean_z;
} lobe;

static double radical_inverse(unsigned index)
{
    double result = 0;
    for (int bit = 0; index >> bit; bit++)
        result += ldexp(index >> bit & 1, -1 - bit);
    return result;
}

/* Picks a microfacet in proportion to its visible area (Dupuy and Benyoub 2023). Only the half
 * with y >= 0 is needed, as the lobe is symmetric. */
static void sample_facet(double view_x, double view_z, double alpha, unsigned index, double *facet)
{
    double length = hypot(view_x * alpha, view_z);
    double stretched_x = view_x * alpha / length;
    double stretched_z = view_z / length;
    double angle = M_PI * (radical_inverse(index) + 0.5 / SAMPLES);
    double z = (1 - (index + 0.5) / SAMPLES) * (1 + stretched_z) - stretched_z;
    double radius = sqrt(fmax(1 - z * z, 0));

    facet[0] = (radius * cos(angle) + stretched_x) * alpha;
    facet[1] = radius * sin(angle) * alpha;
    facet[2] = z + stretched_z;
    length = hypot(hypot(facet[0], facet[1]), facet[2]);
    for (int i = 0; i < 3; i++)
        facet[i] /= length;
}

static double smith_lambda(double cosine, double alpha)
{
    return (sqrt(1 + alpha * alpha * (1 / (cosine * cosine) - 1)) - 1) / 2;
}

static lobe integrate(double view_z, double roughness)
{
    double alpha = roughness * roughness;
    double view_x = sqrt(1 - view_z * view_z);
    double masking = 1 + smith_lambda(view_z, alpha);
    lobe sum = {0};
    for (unsigned i = 0; i < SAMPLES; i++) {
        double facet[3];
        sample_facet(view_x, view_z, alpha, i, facet);
        double v_dot_h = view_x * facet[0] + view_z * facet[2];
        double light_z = 2 * v_dot_h * facet[2] - view_z;
        if (light_z <= 0)
            continue;
        double weight = masking / (masking + smith_lambda(light_z, alpha));
        double fresnel = pow(1 - v_dot_h, 5);
        sum.scale += weight * (1 - fresnel);
        sum.bias += weight * fresnel;
        sum.mean_x += weight * (2 * v_dot_h * facet[0] - view_x);
        sum.mean_z += weight * light_z;
    }
    double total = sum.scale + sum.bias;
    return (lobe){sum.scale / SAMPLES, sum.bias / SAMPLES, sum.mean_x / total, sum.mean_z / total};
}

/* The t for which mix(mirror direction, normal, t) is parallel to the mean direction. */
static double find_lean(lobe shape, double view_z)
{
    double from_mirror = sqrt(1 - view_z * view_z) * shape.mean_z + view_z * shape.mean_x;
    return from_mirror / (from_mirror - shape.mean_x);
}

/* The environment is filtered with lobes seen head-on. The wider one is, the shorter its mean. */
static double find_roughness(lobe shape, const double *head_on_lengths)
{
    double length = hypot(shape.mean_x, shape.mean_z);
    int row = 0;
    while (row < LAST - 1 && head_on_lengths[row + 1] > length)
        row++;
    double part =
        (head_on_lengths[row] - length) / (head_on_lengths[row] - head_on_lengths[row + 1]);
    return (row + part) / LAST;
}

static unsigned to_half(double value)
{
    value = fmin(fmax(value, 0), 1);
    int exponent = value < 0x1p-14 ? -14 : ilogb(value);
    return (unsigned)((exponent + 14) * 1024L + lrint(ldexp(value, 10 - exponent)));
}

/* The albedo, and of the directions that it gathers the mean x, the mean z and the RMS of y. */
static void write_sheen(FILE *file, double view_z, double roughness)
{
    enum {
        STEPS = 24
    };
    double view_x = sqrt(1 - view_z * view_z);
    double sums[4] = {1e-30};
    for (int ring = 0; ring < STEPS; ring++) {
        /* Rings crowd towards the horizon, as the lobe does. */
        double root = (ring + 0.5) / STEPS;
        double z = root * root;
        for (int step = 0; step < STEPS; step++) {
            double x = sqrt(1 - z * z) * cos(M_PI * (step + 0.5) / STEPS);
            double n_dot_h = (z + view_z) / sqrt(2 + 2 * (x * view_x + z * view_z));
            double weight = sheen_lobe((float)view_z, (float)z, (float)n_dot_h, (float)roughness) *
                            4 * root / (STEPS * STEPS);
            sums[0] += weight;
            sums[1] += weight * x;
            sums[2] += weight * z;
            sums[3] += weight * (1 - x * x - z * z);
        }
    }
    fprintf(file, "%u, %u, %u, %u,\n", to_half(sums[0]), to_half(0.5 + sums[1] / sums[0] / 2),
            to_half(sums[2] / sums[0]), to_half(sqrt(sums[3] / sums[0])));
}

/* Edge-on and head-on are limits, where the formulas divide by zero. */
static double cosine_of(int column)
{
    return fmin(fmax(pow((double)column / LAST, 2), 1e-4), 0.999);
}

static void write_table(FILE *file)
{
    double head_on_lengths[SCO_DFG_SIZE];
    for (int row = 0; row <= LAST; row++)
        head_on_lengths[row] = integrate(1, (double)row / LAST).mean_z;

    for (int row = 0; row <= LAST; row++) {
        for (int column = 0; column <= LAST; column++) {
            double view_z = cosine_of(column);
            lobe shape = integrate(view_z, (double)row / LAST);
            fprintf(file, "%u, %u, %u, %u,\n", to_half(shape.scale), to_half(shape.bias),
                    to_half(find_lean(shape, view_z)),
                    to_half(find_roughness(shape, head_on_lengths)));
        }
    }
    for (int row = 0; row <= LAST; row++) {
        for (int column = 0; column <= LAST; column++)
            write_sheen(file, cosine_of(column),
                        fmax((double)row / LAST, SCO_LEAST_SHEEN_ROUGHNESS));
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: make-dfg OUTPUT\n");
        return 2;
    }
    FILE *file = fopen(argv[1], "w");
    if (file)
        write_table(file);
    if (!file || fclose(file) != 0) {
        perror(argv[1]);
        return 1;
    }
    return 0;
}
