/* Assimp gives each part of a mesh its own bones, and each bone its vertices. A model has one skin
 * for all the parts, and joints for each vertex. */
#include <stdio.h>

#include "import/assimp/assimp.h"
#include "import/transform.h"

static uint16_t find_joint(sco_assimp_rig *rig, const sco_model_joint *joint)
{
    for (uint32_t i = 0; i < rig->joint_count; i++) {
        bool is_same = rig->joints[i].node == joint->node;
        for (int j = 0; j < 16 && is_same; j++)
            is_same = rig->joints[i].inverse_bind[j] == joint->inverse_bind[j];
        if (is_same)
            return (uint16_t)i;
    }
    rig->joints[rig->joint_count] = *joint;
    return (uint16_t)rig->joint_count++;
}

static bool add_bone(sco_assimp *assimp, const struct aiBone *bone, sco_assimp_rig *rig,
                     sco_influences *influences)
{
    sco_loader *loader = assimp->loader;
    const char *name = bone->mName.data;
    sco_model_joint joint = {.node = sco_assimp_find_node(assimp, name, "a bone")};
    if (!joint.node)
        return true;
    sco_assimp_copy_matrix(&bone->mOffsetMatrix, joint.inverse_bind);
    for (int i = 0; i < 16; i++) {
        if (!isfinite(joint.inverse_bind[i]))
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "the bind pose of bone \"%s\" is not finite", name);
    }
    /* Assimp gives zeros for a COLLADA skin that leaves out its bind shape matrix. */
    if (joint.inverse_bind[15] == 0) {
        sco_loader_warn(loader, "bone \"%s\" is left out: its bind pose cannot be read", name);
        return true;
    }
    uint16_t index = find_joint(rig, &joint);
    for (unsigned i = 0; i < bone->mNumWeights; i++) {
        struct aiVertexWeight weight = bone->mWeights[i];
        if (weight.mVertexId >= influences->vertex_count || !isfinite(weight.mWeight))
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "bone \"%s\" gives vertex %u of %zu the weight %g", name,
                                   weight.mVertexId, influences->vertex_count, weight.mWeight);
        sco_influences_add(influences, weight.mVertexId, index, weight.mWeight);
    }
    return true;
}

bool sco_assimp_read_influences(sco_assimp *assimp, const struct aiMesh *mesh, sco_assimp_rig *rig,
                                sco_influences *influences)
{
    sco_loader *loader = assimp->loader;
    size_t count = mesh->mNumVertices;
    *influences = (sco_influences){
        .vertex_count = count,
        .joints = sco_loader_scratch(loader, count, SCO_MODEL_INFLUENCES * sizeof(uint16_t)),
        .weights = sco_loader_scratch(loader, count, SCO_MODEL_INFLUENCES * sizeof(float)),
    };
    for (unsigned i = 0; i < mesh->mNumBones && !loader->failed; i++) {
        if (mesh->mBones[i]->mNumWeights)
            add_bone(assimp, mesh->mBones[i], rig, influences);
    }
    if (loader->failed)
        return false;

    /* Vertices that no bone holds stay with the mesh's node, which is a joint only if any do. */
    char place[96];
    snprintf(place, sizeof place, "mesh \"%.80s\"", mesh->mName.data);
    uint32_t joint_count = rig->joint_count;
    uint16_t own = find_joint(rig, &(sco_model_joint){rig->node, SCO_IDENTITY_MATRIX});
    if (!sco_influences_finish(influences, loader, place, own))
        rig->joint_count = joint_count;
    return !loader->failed;
}
