/* The messages of a desktop, which Xvfb lacks and xdotool cannot send. */
#include "session.h"

#include <X11/Xlib.h>
#include <stdio.h>
#include <string.h>

static Display *display;

static long atom(const char *name)
{
    if (!display)
        display = XOpenDisplay(NULL);
    assert_non_null(display);
    return (long)XInternAtom(display, name, False);
}

static void send_message(const char *type, const long data[5])
{
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = viewer_window,
                                .message_type = atom(type),
                                .format = 32}};
    memcpy(event.xclient.data.l, data, sizeof event.xclient.data.l);
    XSendEvent(display, viewer_window, False, NoEventMask, &event);
    XSync(display, False);
}

void send_close(void)
{
    send_message("WM_PROTOCOLS", (long[5]){atom("WM_DELETE_WINDOW")});
}

static XEvent await_event(int type)
{
    XEvent event;
    uint64_t start = sco_now();
    while (!XCheckTypedEvent(display, type, &event))
        assert_true(keep_waiting(start));
    return event;
}

/* The source's side of XDND, version 5. */
void send_drop(const char *name)
{
    long list_type = atom("text/uri-list");
    long source =
        (long)XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
    send_message("XdndEnter", (long[5]){source, 5 << 24, list_type});
    send_message("XdndPosition", (long[5]){source, 0, 20 << 16 | 20, 0, atom("XdndActionCopy")});
    assert_int_equal(await_event(ClientMessage).xclient.message_type, atom("XdndStatus"));
    send_message("XdndDrop", (long[5]){source});

    XSelectionRequestEvent request = await_event(SelectionRequest).xselectionrequest;
    char list[1024];
    int length = snprintf(list, sizeof list, "file://%s\r\n", test_path(name));
    XChangeProperty(display, request.requestor, request.property, list_type, 8, PropModeReplace,
                    (unsigned char *)list, length);
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = request.requestor,
                                    .selection = request.selection,
                                    .target = request.target,
                                    .property = request.property}};
    XSendEvent(display, request.requestor, False, NoEventMask, &answer);
    assert_int_equal(await_event(ClientMessage).xclient.message_type, atom("XdndFinished"));
    XDestroyWindow(display, source);
}
