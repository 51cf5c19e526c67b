#include "canvas/compose/composer.h"

#include "base/desc.h"

sco_composer *sco_composer_create(sco_gpu *gpu, sco_error *error)
{
    sco_composer *composer = SCO_NEW(sco_gpu_host(gpu), sco_composer);
    if (!composer) {
        sco_fail_memory(error);
        return NULL;
    }
    composer->gpu = gpu;
    composer->host = sco_gpu_host(gpu);
    composer->pending = SCO_NO_ZONE;
    for (size_t i = 0; i < SCO_COUNT(composer->history); i++)
        composer->history[i] = SCO_NO_ZONE;
    composer->sampler = sco_sampler_get(gpu, SCO_SAMPLER_DESC(.no_mips = true), error);
    /* No draw reads it, so it has no contents to lose. */
    if (composer->sampler.id)
        composer->blank =
            sco_image_create(gpu,
                             SCO_IMAGE_DESC(.label = "composer blank", .format = SCO_FORMAT_RGBA8,
                                            .width = 1, .height = 1, .usage = SCO_IMAGE_SAMPLED),
                             error);
    if (composer->blank.id)
        return composer;
    sco_composer_destroy(composer);
    return NULL;
}

static sco_layer *create_layer(sco_composer *composer, uint64_t key)
{
    sco_layer *layer = sco_alloc(composer->host, sizeof *layer);
    if (!layer || !sco_map_put(composer->host, &composer->by_key, key, layer)) {
        sco_free(composer->host, layer);
        return NULL;
    }
    *layer = (sco_layer){.key = key, .place = SIZE_MAX};
    layer->solid = layer->hides = layer->damage = SCO_NO_ZONE;
    layer->backdrop.stale = layer->backdrop.wanted = SCO_NO_ZONE;
    return layer;
}

static void free_layer(sco_composer *composer, sco_layer *layer)
{
    sco_zone_finish(&layer->solid);
    sco_zone_finish(&layer->hides);
    sco_zone_finish(&layer->damage);
    sco_zone_finish(&layer->backdrop.stale);
    sco_zone_finish(&layer->backdrop.wanted);
    sco_kept_image_drop(composer, &layer->backdrop.image);
    sco_kept_image_drop(composer, &layer->filtered.image);
    sco_array_free(composer->host, &layer->filtered.data);
    sco_free(composer->host, layer);
}

static void remove_layer(sco_composer *composer, sco_layer *layer)
{
    sco_map_remove(&composer->by_key, layer->key);
    free_layer(composer, layer);
}

void sco_composer_destroy(sco_composer *composer)
{
    if (!composer)
        return;
    sco_host *host = composer->host;
    for (size_t i = 0; i < composer->by_key.capacity; i++) {
        if (composer->by_key.entries[i].value)
            free_layer(composer, composer->by_key.entries[i].value);
    }
    sco_map_finish(host, &composer->by_key);
    sco_pipeline_map_finish(composer->gpu, &composer->pipelines);
    sco_image_destroy(composer->gpu, composer->blank);
    sco_zone_finish(&composer->pending);
    for (size_t i = 0; i < SCO_COUNT(composer->history); i++)
        sco_zone_finish(&composer->history[i]);
    sco_array_free(host, &composer->layers);
    sco_array_free(host, &composer->old_layers);
    sco_array_free(host, &composer->answer);
    sco_array_free(host, &composer->jobs);
    sco_array_free(host, &composer->pieces);
    sco_array_free(host, &composer->copies);
    sco_array_free(host, &composer->boxes);
    sco_array_free(host, &composer->scratch);
    sco_free(host, composer);
}

bool sco_kept_image_fit(sco_composer *composer, sco_image *image, const sco_image_desc *desc)
{
    sco_image_desc *kept = SCO_IMAGE_DESC();
    if (image->id && sco_image_describe(composer->gpu, *image, kept, NULL) &&
        kept->width == desc->width && kept->height == desc->height && kept->format == desc->format)
        return true;
    sco_error error;
    sco_kept_image_drop(composer, image);
    *image = sco_image_create(composer->gpu, desc, &error);
    if (!image->id)
        sco_draw_fail(composer, &error);
    return false;
}

void sco_kept_image_drop(sco_composer *composer, sco_image *image)
{
    sco_image_destroy(composer->gpu, *image);
    *image = (sco_image){0};
}

static void fail_list(sco_composer *composer, sco_error *error)
{
    if (composer->error.code != SCO_OK)
        return;
    sco_error_prefix(error, "composer");
    composer->error = *error;
}

static void close_list(sco_composer *composer)
{
    composer->is_open = false;
    sco_damage_gather(composer);
    SCO_EACH (layer, &composer->old_layers) {
        if ((*layer)->list != composer->list)
            remove_layer(composer, *layer);
    }
    composer->old_layers.count = 0;
}

static bool read_output(const sco_composer *composer, const sco_output_desc *given,
                        sco_output_desc *output, sco_error *error)
{
    uint32_t most = sco_gpu_info(composer->gpu)->max_image_size;
    if (!sco_desc_read(output, given, error) ||
        !SCO_CHECK_FINITE(error, output->scale, output->origin.x, output->origin.y,
                          SCO_CHANNELS(output->background)))
        return false;
    if (!output->width || !output->height || output->width > most || output->height > most)
        return sco_fail(error, SCO_ERROR_USAGE, "its size of %ux%u is not from 1 to %u",
                        output->width, output->height, most);
    if (output->scale < 0 || (unsigned)output->orientation > SCO_FLIPPED_270)
        return sco_fail(error, SCO_ERROR_USAGE, "its scale is negative or its orientation unknown");
    output->scale = output->scale > 0 ? output->scale : 1;
    return true;
}

static bool has_same_canvas(const sco_output_desc *a, const sco_output_desc *b)
{
    return a->width == b->width && a->height == b->height && a->background.r == b->background.r &&
           a->background.g == b->background.g && a->background.b == b->background.b &&
           a->background.a == b->background.a;
}

void sco_composer_begin(sco_composer *composer, const sco_output_desc *desc)
{
    if (composer->is_open)
        close_list(composer);
    sco_layer_list emptied = composer->old_layers;
    composer->old_layers = composer->layers;
    composer->layers = emptied;
    composer->list++;
    composer->is_open = true;
    composer->error.code = SCO_OK;

    sco_output_desc output;
    sco_error error;
    if (!read_output(composer, desc, &output, &error)) {
        sco_error_prefix(&error, "the output");
        fail_list(composer, &error);
        output = (sco_output_desc){.scale = 1};
    }
    /* The rest of it shows in the layers' looks. */
    composer->is_all_damaged |= !has_same_canvas(&output, &composer->output);
    composer->output = output;
    composer->screen = (sco_pixel_box){0, 0, (int32_t)output.width, (int32_t)output.height};
    composer->to_target = sco_affine_orient(
        output.orientation, (sco_area){0, 0, (float)output.width, (float)output.height});
}

static bool add_layer(sco_composer *composer, const sco_layer_desc *desc, sco_error *error)
{
    if (!composer->is_open)
        return sco_fail(error, SCO_ERROR_USAGE, "no list has been begun");
    /* No address is this large. */
    uint64_t key = SCO_OR(desc->id, UINT64_MAX / 3 * 2 - composer->layers.count);
    sco_layer *layer = sco_map_get(&composer->by_key, key);
    if (layer && layer->list == composer->list)
        return sco_fail(error, SCO_ERROR_USAGE, "an earlier layer has its id");
    if (!sco_array_reserve(composer->host, &composer->layers, composer->layers.count + 1) ||
        !(layer = layer ? layer : create_layer(composer, key)))
        return sco_fail_memory(error);
    if (!sco_layer_read(composer, layer, desc, error)) {
        if (!layer->list)
            remove_layer(composer, layer);
        return false;
    }
    layer->list = composer->list;
    composer->layers.items[composer->layers.count++] = layer;
    return true;
}

void sco_composer_add(sco_composer *composer, const sco_layer_desc *given)
{
    sco_layer_desc desc;
    sco_error error;
    if (sco_desc_read(&desc, given, &error) && add_layer(composer, &desc, &error))
        return;
    sco_error_prefix(&error, "layer %zu", composer->layers.count);
    fail_list(composer, &error);
}

static bool tell(sco_composer *composer, const sco_zone *zone, sco_damage *damage)
{
    composer->answer.count = 0;
    if (zone->is_broken ||
        !sco_array_reserve(composer->host, &composer->answer, sco_zone_count(zone)))
        return false;
    SCO_EACH_BOX (box, zone)
        composer->answer.items[composer->answer.count++] = sco_box_rect(*box);
    *damage = (sco_damage){composer->answer.items, composer->answer.count};
    return true;
}

bool sco_composer_end(sco_composer *composer, sco_damage *damage, sco_error *error)
{
    if (composer->is_open)
        close_list(composer);
    else
        fail_list(composer, &(sco_error){SCO_ERROR_USAGE, "no list has been begun"});
    sco_damage_check(composer);
    if (damage && !tell(composer, &composer->pending, damage)) {
        *damage = (sco_damage){0};
        fail_list(composer, &(sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"});
    }
    if (error && composer->error.code != SCO_OK)
        *error = composer->error;
    return composer->error.code == SCO_OK;
}

static bool check_target(const sco_composer *composer, const sco_frame *frame, sco_image image,
                         sco_image_desc *target, sco_error *error)
{
    if (sco_frame_gpu(frame) != composer->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame is another gpu's");
    if (composer->is_open || !composer->list)
        return sco_fail(error, SCO_ERROR_USAGE, "no list has been ended");
    if (!sco_image_describe(composer->gpu, image, target, error))
        return false;
    return (target->width == composer->output.width && target->height == composer->output.height &&
            target->samples == 1 && target->layers == 1) ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "the target \"%s\" is not a 2D image of one sample and the output's %ux%u",
                    target->label, composer->output.width, composer->output.height);
}

static void add_passes(sco_composer *composer, sco_frame *frame, sco_color_target target,
                       bool feeds_blurs)
{
    SCO_EACH (layer, &composer->layers)
        sco_filter_update(frame, *layer);
    sco_color_target apart = {.load = SCO_LOAD_DISCARD};
    if (!feeds_blurs && composer->jobs.count > 1)
        apart.image = sco_frame_image(frame, SCO_IMAGE_DESC(.label = "below a blur",
                                                            .format = sco_backdrop_format(composer),
                                                            .width = composer->output.width,
                                                            .height = composer->output.height));
    sco_color_target *below = feeds_blurs ? &target : &apart;
    sco_blur_steps steps = {below->image};
    for (size_t i = composer->jobs.count; i-- > 1;) {
        const sco_job *job = &composer->jobs.items[i];
        sco_job_paint(composer, frame, job, *below);
        sco_backdrops_update(composer, frame, job->blurred, &steps);
        below->load = SCO_LOAD_KEEP;
    }
    sco_job_paint(composer, frame, &composer->jobs.items[0], target);
}

/* Whether blurs can read the target itself, which saves painting the layers below them twice. That
 * takes a full redraw: around a partial one, the target shows the layers above them too. */
static bool can_feed_blurs(const sco_composer *composer, const sco_image_desc *target)
{
    const uint32_t usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET;
    bool has_blur = false;
    SCO_EACH (layer, &composer->layers)
        has_blur |= (*layer)->look.blur > 0;
    return has_blur && (target->usage & usage) == usage && target->type == SCO_IMAGE_2D &&
           target->mips == 1 && target->format == sco_backdrop_format(composer);
}

static sco_damage draw(sco_composer *composer, sco_frame *frame, const sco_compose_desc *desc,
                       const sco_image_desc *target)
{
    composer->is_all_damaged |= composer->format != target->format;
    composer->format = target->format;
    sco_damage_check(composer);
    sco_zone zone = sco_damage_take(composer, desc->age);
    sco_zone screen = sco_zone_of(composer->screen);
    bool is_nearly_whole = 16 * sco_zone_area(&zone) >= 15 * sco_zone_area(&screen);
    sco_target_abilities can = {target->usage & SCO_IMAGE_COPY, desc->ignores_alpha,
                                is_nearly_whole && can_feed_blurs(composer, target)};
    if (can.feeds_blurs)
        sco_zone_set(&zone, composer->screen);
    sco_load load = sco_zone_equals(&zone, &screen) ? SCO_LOAD_DISCARD : SCO_LOAD_KEEP;

    sco_damage damage = {0};
    if (!tell(composer, &zone, &damage))
        sco_draw_fail_memory(composer);
    if (damage.count)
        sco_plan_jobs(composer, &zone, can);
    if (damage.count && composer->draw_error.code == SCO_OK)
        add_passes(composer, frame, (sco_color_target){desc->target, load}, can.feeds_blurs);
    sco_zone_finish(&zone);
    return damage;
}

sco_damage sco_composer_draw(sco_composer *composer, sco_frame *frame,
                             const sco_compose_desc *given)
{
    sco_compose_desc desc;
    sco_image_desc *target = SCO_IMAGE_DESC();
    sco_damage damage = {0};
    sco_error *error = &composer->draw_error;
    error->code = SCO_OK;
    if (sco_desc_read(&desc, given, error) &&
        check_target(composer, frame, desc.target, target, error))
        damage = draw(composer, frame, &desc, target);
    if (error->code != SCO_OK) {
        sco_error_prefix(error, "composer");
        sco_frame_fail(frame, error);
    }
    return damage;
}
