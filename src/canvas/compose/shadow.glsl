// A rounded box under a Gaussian blur.

// The share of a unit Gaussian that lies below each value, less a half. The error function is
// formula 7.1.27 of Abramowitz and Stegun.
vec3 gaussian_share(vec3 values)
{
    vec3 x = min(abs(values) * inversesqrt(2.0), 8.0);
    vec3 sum = 1.0 + x * (0.278393 + x * (0.230389 + x * (0.000972 + x * 0.078108)));
    sum *= sum;
    return sign(values) * (0.5 - 0.5 / (sum * sum));
}

// The box is cut into rows, each of which blurs exactly. Far from the corners one row will do.
float blurred_coverage(vec2 point, vec4 box, float radius, float deviation)
{
    vec2 extent = 0.5 * (box.zw - box.xy) / deviation;
    vec2 at = abs(point - 0.5 * (box.xy + box.zw)) / deviation;
    radius /= deviation;
    bool is_near_corner = all(greaterThan(at, extent - radius - SCO_GAUSSIAN_REACH));
    int rows = is_near_corner && radius > 0.0 ? 8 : 1;
    radius = rows > 1 ? radius : 0.0;

    float top = clamp(at.y - SCO_GAUSSIAN_REACH, -extent.y, extent.y);
    float height = (min(at.y + SCO_GAUSSIAN_REACH, extent.y) - top) / float(rows);
    float above = gaussian_share(vec3(top - at.y)).x;
    float coverage = 0.0;
    for (int row = 0; row < rows; row++) {
        float middle = top + (float(row) + 0.5) * height;
        float rise = max(abs(middle) - extent.y + radius, 0.0);
        float side = extent.x - radius + sqrt(max(radius * radius - rise * rise, 0.0));
        vec3 shares = gaussian_share(vec3(side, -side, middle + 0.5 * height) - at.xxy);
        coverage += (shares.x - shares.y) * (shares.z - above);
        above = shares.z;
    }
    return coverage;
}
