/* An object's listeners, which are all removed together. */
#pragma once

#include <assert.h>
#include <stddef.h>

#include <wayland-server-core.h>

enum {
    MOST_HOOKS = 8
};

struct hook {
    struct wl_listener listener;
    void (*call)(void *owner, void *event);
    void *owner;
};

/* Zeroed, it is empty. */
struct hooks {
    struct hook items[MOST_HOOKS];
    size_t count;
};

static inline void hook_notify(struct wl_listener *listener, void *event)
{
    struct hook *hook = wl_container_of(listener, hook, listener);
    hook->call(hook->owner, event);
}

static inline void hooks_add(struct hooks *hooks, struct wl_signal *signal,
                             void (*call)(void *owner, void *event), void *owner)
{
    assert(hooks->count < MOST_HOOKS);
    struct hook *hook = &hooks->items[hooks->count++];
    *hook = (struct hook){.listener.notify = hook_notify, .call = call, .owner = owner};
    wl_signal_add(signal, &hook->listener);
}

static inline void hooks_clear(struct hooks *hooks)
{
    while (hooks->count)
        wl_list_remove(&hooks->items[--hooks->count].listener.link);
}
