/* A point (x, z) is inside the right-hand plane of a frustum with slope s, whose apex is at the eye
 * (ex, ez), if x + s z <= ex + s ez. So one vertex, that with the greatest x + s z, decides where
 * each of the four planes can lie, and each pair of planes meets at the eye. */
#include "framing.h"

#include "posing.h"

/* The vertex that pushes one side of the frustum furthest out. */
typedef struct contact {
    double reach;  /* offset + slope * z */
    double offset; /* from the Z axis towards this side */
    double z;
    uint32_t vertex; /* in its primitive */
} contact;

/* For X and for Y, the positive and the negative side. */
typedef struct contacts {
    contact sides[2][2];
} contacts;

static void push(contact *side, double offset, double z, double slope, uint32_t vertex)
{
    double reach = offset + slope * z;
    if (reach > side->reach)
        *side = (contact){reach, offset, z, vertex};
}

typedef struct search {
    const framing_subject *subject;
    const view_space *space;
    const double *slopes;
    /* For a subject that turns, in the view's space: the world's up, and for each side the level
     * direction that leads furthest out. */
    vector up;
    vector outward[2][2];
} search;

static void find_outward(search *job)
{
    const vector *axes = job->space->axes;
    job->up = (vector){axes[0].y, axes[1].y, axes[2].y};
    for (int axis = 0; axis < 2; axis++) {
        for (int side = 0; side < 2; side++) {
            double normal[3] = {0, 0, job->slopes[axis]};
            normal[axis] = side ? -1 : 1;
            vector out = vector_load(normal);
            job->outward[axis][side] =
                vector_unit(vector_step(out, job->up, -vector_dot(out, job->up)));
        }
    }
}

/* A turning vertex runs along a circle, and each side meets that at one point. */
static void touch_circle(contacts *found, const search *job, vector at, uint32_t vertex)
{
    vector middle = vector_step((vector){0}, job->up, vector_dot(at, job->up));
    double radius = vector_length(vector_between(middle, at));
    for (int axis = 0; axis < 2; axis++) {
        for (int side = 0; side < 2; side++) {
            vector point = vector_step(middle, job->outward[axis][side], radius);
            double offset = axis ? point.y : point.x;
            push(&found->sides[axis][side], side ? -offset : offset, point.z, job->slopes[axis],
                 vertex);
        }
    }
}

/* With no `indices`, it takes the first `count` vertices. */
static contacts touch_vertices(contacts found, const search *job, const sco_model_node *node,
                               const sco_model_primitive *primitive, const uint32_t *indices,
                               uint32_t count)
{
    static const double identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    const framing_subject *subject = job->subject;
    const view_space *space = job->space;
    bool deforms = is_deformed(node);
    const double *world = deforms ? identity : node->world;
    double rows[3][4];
    for (int axis = 0; axis < 3; axis++) {
        for (int column = 0; column < 3; column++)
            rows[axis][column] = vector_dot(space->axes[axis], vector_load(&world[4 * column]));
        vector shift = vector_between(space->origin, vector_load(&world[12]));
        rows[axis][3] = vector_dot(space->axes[axis], shift);
    }

    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = indices ? indices[i] : i;
        const float *p = &primitive->positions[3 * (size_t)vertex];
        vector point = deforms
                           ? posed_vertex(subject->model, subject->nodes, node, primitive, vertex)
                           : (vector){p[0], p[1], p[2]};
        double at[3];
        for (int axis = 0; axis < 3; axis++)
            at[axis] = vector_dot(vector_load(rows[axis]), point) + rows[axis][3];
        if (subject->turns) {
            touch_circle(&found, job, vector_load(at), vertex);
            continue;
        }
        for (int axis = 0; axis < 2; axis++) {
            push(&found.sides[axis][0], at[axis], at[2], job->slopes[axis], vertex);
            push(&found.sides[axis][1], -at[axis], at[2], job->slopes[axis], vertex);
        }
    }
    return found;
}

/* Whether the primitive draws each vertex that has moved a side from where it was `before`. */
static bool draws_contacts(const sco_model_primitive *primitive, const contacts *before,
                           const contacts *found)
{
    enum {
        BLOCK = 1024
    };
    uint32_t vertices[4];
    uint32_t is_drawn[4];
    for (int i = 0; i < 4; i++) {
        vertices[i] = found->sides[i / 2][i % 2].vertex;
        is_drawn[i] = found->sides[i / 2][i % 2].reach == before->sides[i / 2][i % 2].reach;
    }
    for (size_t first = 0; first < primitive->index_count; first += BLOCK) {
        size_t end =
            first + BLOCK < primitive->index_count ? first + BLOCK : primitive->index_count;
        for (int i = 0; i < 4; i++) {
            uint32_t matches = is_drawn[i];
            for (size_t place = is_drawn[i] ? end : first; place < end; place++)
                matches |= primitive->indices[place] == vertices[i];
            is_drawn[i] = matches;
        }
    }
    return is_drawn[0] && is_drawn[1] && is_drawn[2] && is_drawn[3];
}

/* Indices name a vertex some six times, so going through the stream is quicker. But that may hold
 * vertices which are not drawn, and which must not count. */
static void touch_primitive(contacts *result, const search *job, const sco_model_node *node,
                            const sco_model_primitive *primitive)
{
    if (primitive->vertex_count < primitive->index_count / 2) {
        contacts found =
            touch_vertices(*result, job, node, primitive, NULL, primitive->vertex_count);
        if (draws_contacts(primitive, result, &found)) {
            *result = found;
            return;
        }
    }
    *result =
        touch_vertices(*result, job, node, primitive, primitive->indices, primitive->index_count);
}

/* A model with nothing to draw counts as a point at the origin. */
static contacts find_contacts(const framing_subject *subject, const view_space *space,
                              const double slopes[2])
{
    search job = {subject, space, slopes};
    find_outward(&job);
    const contact none = {.reach = -INFINITY};
    contacts result = {{{none, none}, {none, none}}};
    for (size_t pose = 0; pose < subject->pose_count; pose++) {
        if (subject->take_pose)
            subject->take_pose(subject->user, pose);
        for (uint32_t n = 0; n < subject->model->node_count; n++) {
            const sco_model_node *node = &subject->nodes[n];
            for (uint32_t i = 0; node->mesh && i < node->mesh->primitive_count; i++)
                touch_primitive(&result, &job, node, &node->mesh->primitives[i]);
        }
    }
    return isfinite(result.sides[0][0].reach) ? result : (contacts){0};
}

/* The slope at which planes from an eye at `eye_z` would touch both of these vertices. */
static double slope_through(const contact sides[2], double eye_z)
{
    double depths = 2 * eye_z - sides[0].z - sides[1].z;
    return depths > 0 ? (sides[0].offset + sides[1].offset) / depths : 0;
}

/* Where across the view those planes meet. */
static double apex_through(const contact sides[2], double eye_z)
{
    double slope = slope_through(sides, eye_z);
    return (sides[0].offset - sides[1].offset + slope * (sides[0].z - sides[1].z)) / 2;
}

/* The contacts of the narrowest frustum at `eye_z`. Planes through one guess's contacts are a
 * better guess, and a few rounds come within a pixel. */
static contacts narrow_down(const framing_subject *subject, const view_space *space, contacts found,
                            double eye_z)
{
    double tried[2] = {INFINITY, INFINITY};
    for (int round = 0; round < 4; round++) {
        bool settled = true;
        for (int axis = 0; axis < 2; axis++) {
            double slope = slope_through(found.sides[axis], eye_z);
            settled &= fabs(slope - tried[axis]) <= 0.05 * slope;
            tried[axis] = slope;
        }
        if (settled)
            break;
        found = find_contacts(subject, space, tried);
    }
    return found;
}

vector fit_perspective(const framing_subject *subject, const view_space *space,
                       const double slopes[2], bool centred)
{
    contacts outer = find_contacts(subject, space, slopes);
    double eye[3] = {0, 0, -INFINITY};
    for (int axis = 0; axis < 2; axis++) {
        const contact *sides = outer.sides[axis];
        double reach =
            centred ? fmax(sides[0].reach, sides[1].reach) : (sides[0].reach + sides[1].reach) / 2;
        eye[2] = fmax(eye[2], reach / slopes[axis]);
    }
    if (centred)
        return vector_load(eye);

    /* One axis has room to spare. To share that room evenly in the picture, narrow the frustum
     * until it touches there too, and take the apex of that one. */
    contacts inner = narrow_down(subject, space, outer, eye[2]);
    for (int axis = 0; axis < 2; axis++) {
        double apex = apex_through(inner.sides[axis], eye[2]);
        double lowest = outer.sides[axis][0].reach - slopes[axis] * eye[2];
        double highest = slopes[axis] * eye[2] - outer.sides[axis][1].reach;
        eye[axis] = fmin(fmax(apex, lowest), highest);
    }
    return vector_load(eye);
}

void measure_outline(const framing_subject *subject, const view_space *space, double min[2],
                     double max[2])
{
    contacts found = find_contacts(subject, space, (const double[]){0, 0});
    for (int axis = 0; axis < 2; axis++) {
        max[axis] = found.sides[axis][0].reach;
        min[axis] = -found.sides[axis][1].reach;
    }
}
