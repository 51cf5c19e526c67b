// The alpha of the picture behind glass is one over a distance, and 0 for the sky.

// For a point in eye space. An orthographic view may show what is behind the eye.
float distance_ahead(vec3 point)
{
    return max(dot(point, view.forward.xyz) + (view.orthographic != 0 ? 2.0 : 0.0), 1e-4);
}
