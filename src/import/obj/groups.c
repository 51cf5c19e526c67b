#include "import/obj/groups.h"

#include <string.h>
#include <strings.h>

typedef struct sorter {
    sco_obj *obj;
    sco_mtl *mtl;
    sco_obj_groups *sorted;
    bool expects_definitions;

    /* What the statements so far have set. */
    const char *name;
    bool needs_part;
    sco_mtl_material *material; /* or NULL */
} sorter;

/* Of the rest of a line. Fails the load if NULL. */
static const char *copy_rest(const sco_obj *obj, const char *text)
{
    sco_scanner scanner = obj->scanner;
    scanner.word = text;
    scanner.length = 0;
    sco_scan_rest(&scanner);
    return sco_scan_copy(&scanner);
}

static void read_libraries(sorter *job)
{
    const sco_obj *obj = job->obj;
    bool uses_materials = false;
    for (size_t i = 0; i < obj->chunk_count; i++) {
        SCO_EACH (text, &obj->chunks[i].libraries) {
            const char *names = copy_rest(obj, *text);
            if (names)
                sco_mtl_read_libraries(job->mtl, names);
        }
        SCO_EACH (run, &obj->chunks[i].runs)
            uses_materials |= run->material != NULL;
    }
    size_t count = job->mtl->materials.count;
    job->expects_definitions = count > 0;
    /* Some scanners write a library for their texture, but no usemtl. */
    if (count && !uses_materials)
        job->material = job->mtl->materials.items[count - 1];
}

static void use_material(sorter *job, const char *name)
{
    job->material = sco_mtl_material_named(job->mtl, name);
    if (!job->material || job->material->is_defined || !job->expects_definitions)
        return;
    /* Blender writes these for faces that have no material. */
    if (!name[0] || strcasecmp(name, "(null)") == 0 || strcasecmp(name, "None") == 0)
        return;
    sco_loader_warn(job->obj->loader, "no library has the material \"%.60s\"", name);
    job->expects_definitions = false;
}

static bool follow_statements(sorter *job, const sco_obj_run *run)
{
    const char *name = run->name ? copy_rest(job->obj, run->name) : NULL;
    if (name) {
        job->needs_part |= run->starts_object || strcmp(name, job->name) != 0;
        job->name = name;
    }
    const char *material = run->material ? copy_rest(job->obj, run->material) : NULL;
    if (material)
        use_material(job, material);
    return !job->obj->loader->failed;
}

static bool add_run(sorter *job, sco_obj_run *run)
{
    sco_loader *loader = job->obj->loader;
    sco_obj_groups *sorted = job->sorted;
    if (job->needs_part && !sco_loader_check(loader, SCO_LIMIT_NODES, sorted->parts.count + 1))
        return false;
    if (job->needs_part && !sco_array_push(loader->host, &sorted->parts, (sco_part){job->name}))
        return sco_loader_fail_memory(loader);
    job->needs_part = false;
    if (!job->material && !(job->material = sco_mtl_material_named(job->mtl, "")))
        return false;

    /* Counted from 1. */
    size_t *latest = &job->material->latest_group;
    sco_obj_group group = {sorted->parts.count - 1, job->material->index};
    if (!*latest || sorted->groups.items[*latest - 1].part != group.part) {
        if (!sco_array_push(loader->host, &sorted->groups, group))
            return sco_loader_fail_memory(loader);
        *latest = sorted->groups.count;
    }
    run->group = *latest - 1;
    sco_tally_add(&sorted->groups.items[run->group].counts, &run->indices);
    sco_tally_add(&sorted->total, &run->indices);
    return true;
}

static void place_runs(const sco_obj *obj, sco_obj_groups *sorted)
{
    size_t first = 0;
    SCO_EACH (group, &sorted->groups) {
        group->first = first;
        group->next = sco_tally_starts(&group->counts, first);
        first += sco_tally_sum(&group->counts);
    }
    for (size_t i = 0; i < obj->chunk_count; i++) {
        SCO_EACH (run, &obj->chunks[i].runs) {
            sco_tally own = run->indices;
            if (!sco_tally_sum(&own))
                continue;
            sco_tally *next = &sorted->groups.items[run->group].next;
            run->indices = *next;
            sco_tally_add(next, &own);
        }
    }
}

bool sco_obj_sort_runs(sco_obj *obj, sco_mtl *mtl, sco_obj_groups *sorted)
{
    sorter job = {obj, mtl, sorted, .name = "", .needs_part = true};
    read_libraries(&job);
    for (size_t i = 0; i < obj->chunk_count; i++) {
        SCO_EACH (run, &obj->chunks[i].runs) {
            if (!follow_statements(&job, run) ||
                (sco_tally_sum(&run->indices) && !add_run(&job, run)))
                return false;
        }
    }
    place_runs(obj, sorted);

    /* A cloud is one part, with the last name and material. */
    if (!sorted->groups.count && !add_run(&job, &(sco_obj_run){0}))
        return false;
    return sco_tally_check(obj->loader, &sorted->total);
}
