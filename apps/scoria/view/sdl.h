/* SDL2, loaded when a window is wanted, so that the other commands neither wait for it nor need
 * it installed. */
#pragma once

#include <SDL.h>
#include <SDL_vulkan.h>

#include <scoria/base.h>

#define SDL_FUNCTIONS(X)      \
    X(CreateWindow)           \
    X(DestroyWindow)          \
    X(GetCurrentDisplayMode)  \
    X(GetCurrentVideoDriver)  \
    X(GetDisplayDPI)          \
    X(GetError)               \
    X(GetModState)            \
    X(GetWindowDisplayIndex)  \
    X(GetWindowFlags)         \
    X(GetWindowSize)          \
    X(Init)                   \
    X(PushEvent)              \
    X(Quit)                   \
    X(SetHint)                \
    X(SetWindowFullscreen)    \
    X(SetWindowTitle)         \
    X(Vulkan_CreateSurface)   \
    X(Vulkan_GetDrawableSize) \
    X(WaitEventTimeout)       \
    X(free)

typedef struct sdl_library {
#define MEMBER(name) __typeof__(SDL_##name) *(name);
    SDL_FUNCTIONS(MEMBER)
#undef MEMBER
} sdl_library;

/* It stays loaded. */
bool sdl_load(sdl_library *sdl, sco_error *error);
