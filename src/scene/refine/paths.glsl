// A path through the scene: whether its first ray escapes, and what light comes back along it.

#include "scene/refine/rays.glsl"

const int CANDIDATES = 6;
const float LIFT = 0.25; // in tree space: more than a float's rounding there

// Where a path is, and the lobe that it goes on through.
struct path_point {
    vec3 position;
    vec3 facet; // the triangle's own normal
    vec3 normal;
    vec3 back;       // towards where the path came from
    float roughness; // negative for the diffuse lobe
    vec3 light;      // the environment's through that lobe, if nothing were in the way
};

float brightness(vec3 light)
{
    return dot(light, vec3(0.25, 0.6, 0.15));
}

// Numbers that are spread evenly over the steps, and start differently in each
// pixel.
vec4 random_numbers(uint dimension)
{
    uvec2 pixel = uvec2(gl_FragCoord.xy);
    uint seed = pixel.x * 0x9e3779b1u ^ pixel.y * 0x85ebca6bu ^ dimension * 0xc2b2ae35u;
    uvec4 start = (seed ^ seed >> 15) * uvec4(0x2c1b3c6du, 0x297a2d39u, 0x7feb352du, 0x846ca68bu);
    start = (start ^ start >> 13) * 0x9e3779b1u;
    return vec4(
               (start + tracing.step * uvec4(0x9e3779b9u, 0x6a09e667u, 0xbb67ae85u, 0x4d82b446u)) >>
               8) /
           16777216.0;
}

mat3 frame_around(vec3 normal)
{
    vec3 aside = normalize(cross(normal, abs(normal.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    return mat3(aside, cross(normal, aside), normal);
}

// In the normal's frame. Both lobes come from a point on a sphere: the cosine's from all of it, and
// GGX's visible normals from a cap (Dupuy and Benyoub 2023).
vec3 sample_lobe(vec3 back, float roughness, vec2 numbers)
{
    vec3 stretch = vec3(vec2(max(roughness * roughness, 1e-4)), 1.0);
    vec3 pole = roughness < 0.0 ? vec3(0, 0, 1) : normalize(back * stretch);
    float height = mix(1.0, -pole.z, numbers.y * 0.9999);
    float angle = radians(360.0) * numbers.x;
    vec3 sum =
        pole + vec3(vec2(cos(angle), sin(angle)) * sqrt(max(1.0 - height * height, 0.0)), height);
    return roughness < 0.0 ? normalize(sum) : reflect(-back, normalize(sum * stretch));
}

// Picks among directions of the lobe by their light, so that shadows fall away from what is bright.
// w undoes that preference, for light that does not come from the environment.
vec4 choose_direction(path_point point, vec3 numbers)
{
    mat3 frame = frame_around(point.normal);
    vec3 back = point.back * frame;
    back.z = max(back.z, 1e-3);
    float least = 0.25 * brightness(point.light) + 1e-20;
    vec4 chosen = vec4(point.normal, 0.0);
    float total = 0.0;
    float count = 0.0;
    for (int i = 0; i < CANDIDATES; i++) {
        vec3 local = sample_lobe(back, point.roughness,
                                 fract(numbers.xy + vec2(0.381966, 1.0 / CANDIDATES) * i));
        vec3 direction = frame * local;
        float weight =
            local.z > 0.0 ? brightness(read_level(to_octahedron(direction), 4.0)) + least : 0.0;
        total += weight;
        count += float(local.z > 0.0);
        // One number serves every choice, by stretching the part that was taken.
        float share = weight / max(total, 1e-30);
        bool takes = numbers.z < share;
        numbers.z = takes ? numbers.z / share : (numbers.z - share) / max(1.0 - share, 1e-9);
        chosen = takes ? vec4(direction, weight) : chosen;
    }
    // A smoothed normal's lobe may dip below the triangle, which must not shadow itself.
    chosen.xyz -= 2.0 * min(dot(chosen.xyz, point.facet), 0.0) * point.facet;
    return vec4(chosen.xyz, chosen.w > 0.0 ? total / (count * chosen.w) : 1.0);
}

vec3 unpack_emission(uint word)
{
    return vec3(uvec3(word, word >> 9, word >> 18) & 511u) * exp2(float(word >> 27) - 24.0);
}

// rgb: the light that bounces to the point. a: 1 if the first ray escapes.
vec4 follow_path(path_point point, int most_rays, uint dimension)
{
    vec4 result = vec4(0.0);
    vec3 carried = vec3(1.0);
    for (int i = 0; i < most_rays && brightness(carried) > 0.02; i++) {
        vec4 numbers = random_numbers(dimension + i);
        vec4 way = choose_direction(point, numbers.xyz);
        vec3 origin = point.position + point.facet * LIFT;
        ray_hit hit = cast_ray(origin, way.xyz, numbers.w);
        if (hit.distance == NOWHERE) {
            result += i == 0 ? vec4(0, 0, 0, 1) : vec4(carried * point.light, 0.0);
            break;
        }
        vec3 color = unpackUnorm4x8(hit.look.x).rgb;
        vec2 finish = unpackUnorm4x8(hit.look.z).xy;
        bool is_metal = fract(numbers.w * 61.0) < finish.y;
        result.rgb += carried * way.w * unpack_emission(hit.look.y);
        carried *= way.w * mix(color * color, vec3(1.0), is_metal ? 0.0 : 0.04);

        vec3 facet = normalize(hit.normal) * -sign(dot(hit.normal, way.xyz));
        vec3 light = is_metal ? environment_radiance(reflect(way.xyz, facet), finish.x)
                              : environment_diffuse(facet);
        point = path_point(origin + way.xyz * hit.distance, facet, facet, -way.xyz,
                           is_metal ? finish.x : -1.0, light);
    }
    return result;
}
