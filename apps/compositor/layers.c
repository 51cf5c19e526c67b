/* Describes the desktop to an output's composer, from the bottom up. It does so in full for each
 * frame: finding what has changed, and what is hidden, is the composer's job. */
#include "pointer.h"
#include "window.h"

/* Surfaces count up from 1. */
#define WALLPAPER_ID UINT64_MAX
#define CURSOR_ID (UINT64_MAX - 1)
#define BACKDROP_BIT (UINT64_C(1) << 62)

#define WINDOW_RADIUS 10.0f
#define POPUP_RADIUS 6.0f
#define BLUR 14.0f
/* No shadow or border reaches farther from its window. */
#define EFFECTS_REACH 80.0f

/* A surface with its subsurfaces, on its way into the list. */
struct tree {
    struct output *output;
    sco_area screen;
    double x; /* of the main surface */
    double y;
    struct wlr_surface *main;
    sco_layer_desc effects; /* the lowest surface takes these, and leaves only the shape */
};

static sco_area area_of(struct wlr_box box)
{
    return (sco_area){(float)box.x, (float)box.y, (float)box.width, (float)box.height};
}

static bool is_near(sco_area a, sco_area b, float reach)
{
    return a.x - reach < b.x + b.width && b.x < a.x + a.width + reach &&
           a.y - reach < b.y + b.height && b.y < a.y + a.height + reach;
}

static bool is_inside(sco_area a, sco_area b)
{
    return a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width &&
           a.y + a.height <= b.y + b.height;
}

/* Leaves out those after MOST_RECTS, which for an opaque region only costs time. */
static size_t copy_rects(sco_rect rects[MOST_RECTS], pixman_region32_t *region)
{
    int count;
    const pixman_box32_t *box = pixman_region32_rectangles(region, &count);
    count = count < MOST_RECTS ? count : MOST_RECTS;
    for (int i = 0; i < count; i++, box++)
        rects[i] = (sco_rect){box->x1, box->y1, box->x2 - box->x1, box->y2 - box->y1};
    return count;
}

/* Completes a layer that has its box and effects with what the surface shows, and adds it. */
static void add_surface(struct output *output, sco_area screen, struct wlr_surface *wlr,
                        sco_layer_desc layer)
{
    bool is_on = is_near(layer.box, screen, 0);
    struct sight *sight = wlr->data ? sight_keep(output, wlr->data, is_on) : NULL;
    sco_wlr_image shown = sco_wlr_texture_image(surface_texture(wlr));
    if (!sight || !shown.image.id)
        return;
    struct wlr_fbox crop;
    wlr_surface_get_buffer_source_box(wlr, &crop);
    sco_rect opaque[MOST_RECTS];
    sco_rect damage[MOST_RECTS];

    layer.struct_size = sizeof layer;
    layer.id = sight->surface->id;
    layer.image = shown.image;
    layer.alpha = shown.alpha;
    layer.srgb_floats = true;
    layer.crop = (sco_area){(float)crop.x, (float)crop.y, (float)crop.width, (float)crop.height};
    layer.orientation = (sco_orientation)wlr_output_transform_invert(wlr->current.transform);
    layer.opaque = opaque;
    layer.opaque_count = copy_rects(opaque, &wlr->opaque_region);
    layer.damage = damage;
    layer.damage_count = copy_rects(damage, &sight->damage);
    sco_composer_add(output->painter->composer, &layer);
    pixman_region32_clear(&sight->damage);
}

static void add_branch(struct wlr_surface *wlr, int x, int y, void *user)
{
    struct tree *tree = user;
    sco_layer_desc layer = tree->effects;
    layer.box = (sco_area){(float)(tree->x + x), (float)(tree->y + y), (float)wlr->current.width,
                           (float)wlr->current.height};
    /* A subsurface that sticks out of its window, as a tooltip may, is not cut off. */
    if (wlr != tree->main && !is_inside(layer.box, layer.outline))
        layer = (sco_layer_desc){.box = layer.box};
    bool has_shadow = layer.shadow_color.a > 0;
    if (layer.box.width <= 0 || layer.box.height <= 0 ||
        !is_near(layer.box, tree->screen, has_shadow ? EFFECTS_REACH : 0))
        return;
    add_surface(tree->output, tree->screen, wlr, layer);
    if (layer.outline.width > 0)
        tree->effects = (sco_layer_desc){.outline = layer.outline, .radius = layer.radius};
}

/* `tree` is a copy, so that the caller's still has no effects. */
static void add_tree(struct tree tree, struct wlr_surface *wlr, sco_layer_desc effects)
{
    tree.main = wlr;
    tree.effects = effects;
    wlr_surface_for_each_surface(wlr, add_branch, &tree);
}

/* Corners do not count, as clients that round their own leave them out of the opaque region. */
static bool is_translucent(struct wlr_xdg_surface *xdg)
{
    struct wlr_box box = shell_geometry(xdg);
    int inset = box.height > 4 * WINDOW_RADIUS ? (int)(1.5f * WINDOW_RADIUS) : 0;
    pixman_box32_t body = {box.x, box.y + inset, box.x + box.width, box.y + box.height - inset};
    return pixman_region32_contains_rectangle(&xdg->surface->opaque_region, &body) !=
           PIXMAN_REGION_IN;
}

static sco_layer_desc window_effects(struct window *window)
{
    const struct wlr_xdg_toplevel_state *state = &window->toplevel->current;
    sco_layer_desc effects = {.outline = area_of(window_box(window))};
    if (state->fullscreen)
        return effects;
    if (window->server->options->no_effects)
        return (sco_layer_desc){0};
    effects.blur = is_translucent(window->toplevel->base) ? BLUR : 0;
    if (state->maximized)
        return effects;
    effects.radius = WINDOW_RADIUS;
    effects.border = 2;
    effects.border_color = sco_rgba(window == window->server->focused ? 0xffa05cff : 0x5a5670ff);
    effects.shadow_color = sco_rgba(0x00000080);
    effects.shadow_softness = 12;
    effects.shadow_offset.y = 8;
    return effects;
}

static sco_layer_desc popup_effects(const struct tree *tree, struct wlr_xdg_surface *xdg)
{
    if (tree->output->server->options->no_effects)
        return (sco_layer_desc){0};
    sco_area outline = area_of(shell_geometry(xdg));
    outline.x += (float)tree->x;
    outline.y += (float)tree->y;
    return (sco_layer_desc){.outline = outline,
                            .radius = POPUP_RADIUS,
                            .blur = is_translucent(xdg) ? BLUR : 0,
                            .shadow_color = sco_rgba(0x00000070),
                            .shadow_softness = 5,
                            .shadow_offset.y = 3};
}

static void add_popups(const struct tree *parent, struct wlr_xdg_surface *xdg)
{
    struct wlr_xdg_popup *popup;
    wl_list_for_each_reverse (popup, &xdg->popups, link) {
        if (!compat_is_mapped(popup->base))
            continue;
        struct tree tree = *parent;
        wlr_xdg_popup_get_position(popup, &tree.x, &tree.y);
        tree.x += parent->x;
        tree.y += parent->y;
        add_tree(tree, popup->base->surface, popup_effects(&tree, popup->base));
        add_popups(&tree, popup->base);
    }
}

static void add_window(struct tree tree, struct window *window)
{
    struct wlr_xdg_surface *xdg = window->toplevel->base;
    struct wlr_box box;
    if (window->toplevel->current.fullscreen && window_output(window, &box) == tree.output->wlr) {
        sco_composer_add(tree.output->painter->composer,
                         SCO_LAYER_DESC(.id = window->surface->id | BACKDROP_BIT,
                                        .box = tree.screen, .color = sco_rgba(0x000000ff)));
    }
    box = window_box(window);
    struct wlr_box geometry = shell_geometry(xdg);
    tree.x = box.x - geometry.x;
    tree.y = box.y - geometry.y;
    add_tree(tree, xdg->surface, window_effects(window));
    add_popups(&tree, xdg);
}

static void add_drag_icon(struct tree tree, struct server *server)
{
    const struct wlr_drag *drag = server->seat->drag;
    const struct surface *icon = drag && drag->icon ? drag->icon->surface->data : NULL;
    if (!icon)
        return;
    tree.x = server->pointer->cursor->x + icon->offset_x;
    tree.y = server->pointer->cursor->y + icon->offset_y;
    add_tree(tree, icon->wlr, (sco_layer_desc){0});
}

/* wlroots gives the cursor to the hardware where it can. Its measures are in pixels. */
static void add_cursor(struct output *output, sco_area screen)
{
    struct wlr_surface *surface = output->server->pointer->image;
    float scale = output->wlr->scale;
    struct wlr_output_cursor *cursor;
    wl_list_for_each (cursor, &output->wlr->cursors, link) {
        sco_area box = {screen.x + (float)(cursor->x - cursor->hotspot_x) / scale,
                        screen.y + (float)(cursor->y - cursor->hotspot_y) / scale,
                        (float)cursor->width / scale, (float)cursor->height / scale};
        if (!cursor->enabled || cursor == output->wlr->hardware_cursor || !cursor->width ||
            !cursor->height || !is_near(box, screen, 0))
            continue;
        sco_wlr_image themed = sco_wlr_texture_image(surface ? NULL : cursor->texture);
        if (surface) {
            add_surface(output, screen, surface, (sco_layer_desc){.box = box});
        } else if (themed.image.id) {
            sco_composer_add(output->painter->composer,
                             SCO_LAYER_DESC(.id = CURSOR_ID, .image = themed.image, .box = box));
        }
    }
}

void layers_list(struct output *output)
{
    struct server *server = output->server;
    struct wlr_output *wlr = output->wlr;
    sco_composer *composer = output->painter->composer;
    int width, height;
    wlr_output_transformed_resolution(wlr, &width, &height);
    /* The layout rounds sizes down, which at a fractional scale would leave a gap. */
    sco_area screen = area_of(compat_output_box(server->layout, wlr));
    screen.width = (float)width / wlr->scale;
    screen.height = (float)height / wlr->scale;

    uint32_t background = server->options->background;
    sco_image wallpaper = {0};
    if (!background)
        wallpaper = painter_wallpaper(&server->device, output->painter, width, height);
    sco_composer_begin(composer,
                       SCO_OUTPUT_DESC(.width = wlr->width, .height = wlr->height,
                                       .scale = wlr->scale, .origin = {screen.x, screen.y},
                                       .orientation = (sco_orientation)wlr->transform,
                                       .background = sco_rgba(background | 0xff)));
    if (wallpaper.id) {
        sco_composer_add(composer, SCO_LAYER_DESC(.id = WALLPAPER_ID, .image = wallpaper,
                                                  .box = screen, .alpha = SCO_IMAGE_OPAQUE));
    }
    struct tree tree = {.output = output, .screen = screen};
    struct window *window;
    wl_list_for_each (window, &server->windows, link)
        add_window(tree, window);
    add_drag_icon(tree, server);
    add_cursor(output, screen);
    sights_prune(output);
}
