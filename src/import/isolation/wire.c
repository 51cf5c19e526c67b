#include "import/isolation/wire.h"

#include <string.h>

#include "base/hash.h"
#include "import/isolation/process.h"

enum {
    WAIT_NANOSECONDS = SCO_SOCKET_WAIT_MS * 1000000,
    LONGEST_TEXT = 1 << 16,
};

static void set_fault(sco_wire *wire, sco_wire_fault fault)
{
    if (!wire->fault)
        wire->fault = fault;
}

/* A long gap means that the program was suspended, which is not the file's doing. */
static void watch_time(sco_wire *wire)
{
    uint64_t now = sco_now();
    uint64_t spent = SCO_MIN(now - wire->last_look, 10 * (uint64_t)WAIT_NANOSECONDS);
    if (spent < WAIT_NANOSECONDS)
        return;
    wire->last_look = now;
    if (!sco_loader_progress(wire->loader, SCO_PROGRESS_READ))
        set_fault(wire, SCO_WIRE_LOADER);
    else if (spent >= wire->time_left)
        set_fault(wire, SCO_WIRE_TIMEOUT);
    else
        wire->time_left -= spent;
}

/* Moves at least `least` bytes, unless there is a fault. */
static size_t move(sco_wire *wire, uint8_t *data, size_t least, size_t most)
{
    size_t done = 0;
    while (done < least && !wire->fault) {
        ptrdiff_t moved =
            wire->is_sending
                ? sco_socket_send(wire->channel, data + done, most - done, wire->is_worker)
                : sco_socket_receive(wire->channel, data + done, most - done, wire->is_worker);
        if (moved < 0)
            set_fault(wire, SCO_WIRE_CLOSED);
        else
            done += (size_t)moved;
        if (!wire->is_worker)
            watch_time(wire);
    }
    return done;
}

void sco_wire_turn(sco_wire *wire, bool is_sending)
{
    if (wire->is_sending)
        move(wire, wire->buffer, wire->end, wire->end);
    wire->start = wire->end = 0;
    wire->is_sending = is_sending;
}

void sco_wire_finish(sco_wire *wire)
{
    sco_map_finish(wire->loader->host, &wire->sent);
    sco_array_free(wire->loader->host, &wire->streams);
}

static void send_bytes(sco_wire *wire, uint8_t *data, size_t size)
{
    if (size > sizeof wire->buffer - wire->end)
        sco_wire_turn(wire, true);
    if (size > sizeof wire->buffer) {
        move(wire, data, size, size);
    } else {
        memcpy(wire->buffer + wire->end, data, size);
        wire->end += size;
    }
}

static void receive_bytes(sco_wire *wire, uint8_t *data, size_t size)
{
    size_t ready = SCO_MIN(size, wire->end - wire->start);
    memcpy(data, wire->buffer + wire->start, ready);
    wire->start += ready;
    size_t rest = size - ready;
    if (rest > sizeof wire->buffer) {
        move(wire, data + ready, rest, rest);
    } else if (rest) {
        wire->end = move(wire, wire->buffer, rest, sizeof wire->buffer);
        wire->start = SCO_MIN(rest, wire->end);
        memcpy(data + ready, wire->buffer, wire->start);
    }
    if (wire->fault)
        memset(data, 0, size);
}

void sco_wire_bytes(sco_wire *wire, void *data, size_t size)
{
    if (wire->is_sending)
        send_bytes(wire, data, size);
    else
        receive_bytes(wire, data, size);
}

uint32_t sco_wire_choice(sco_wire *wire, uint32_t value, uint32_t last)
{
    SCO_WIRE_VALUE(wire, value);
    return wire->is_sending || sco_wire_expect(wire, value <= last) ? value : 0;
}

typedef void *allocator(sco_loader *loader, size_t count, size_t size);

static void *make_room(sco_wire *wire, allocator *allocate, uint64_t count, size_t size)
{
    if (count > wire->budget / size)
        set_fault(wire, SCO_WIRE_MEMORY);
    if (wire->fault)
        return NULL;
    wire->budget -= count * size;
    void *memory = allocate(wire->loader, count, size);
    if (!memory)
        set_fault(wire, SCO_WIRE_LOADER);
    return memory;
}

void *sco_wire_scratch(sco_wire *wire, uint64_t count, size_t size)
{
    return make_room(wire, sco_loader_scratch, count, size);
}

const char *sco_wire_text(sco_wire *wire, const char *text)
{
    bool has_text = wire->is_sending && text;
    uint32_t size = has_text ? (uint32_t)strnlen(text, LONGEST_TEXT - 1) + 1 : 0;
    size = sco_wire_choice(wire, size, LONGEST_TEXT);
    if (!size)
        return NULL;
    char *bytes = has_text ? (char *)text : sco_wire_scratch(wire, size, 1);
    if (bytes)
        sco_wire_bytes(wire, bytes, size - 1);
    return bytes;
}

const char *sco_wire_name(sco_wire *wire, const char *name)
{
    const char *text = sco_wire_text(wire, name);
    return wire->is_sending ? name : sco_loader_name(wire->loader, SCO_OR(text, ""));
}

void *sco_wire_array(sco_wire *wire, const void *items, uint32_t *count, size_t size)
{
    SCO_WIRE_VALUE(wire, *count);
    if (wire->is_sending)
        return (void *)items;
    void *room = make_room(wire, sco_loader_keep, *count, size);
    if (!room)
        *count = 0;
    return room;
}

const void *sco_wire_link(sco_wire *wire, const void *item, const void *items, uint32_t count,
                          size_t size)
{
    size_t number = item ? (size_t)((const char *)item - (const char *)items) / size + 1 : 0;
    number = sco_wire_choice(wire, (uint32_t)number, count);
    return number ? (const char *)items + (number - 1) * size : NULL;
}

/* Streams are numbered from 1 as they first pass, and only then do their bytes follow. */
static void send_stream(sco_wire *wire, const void *data, size_t size)
{
    uint64_t key = sco_hash((const void *)&data, sizeof data, size);
    uint32_t *known = data ? sco_map_get(&wire->sent, key) : &(uint32_t){0};
    if (known) {
        SCO_WIRE_VALUE(wire, *known);
        return;
    }
    uint32_t *number = sco_loader_scratch(wire->loader, 1, sizeof *number);
    if (!number || !sco_map_put(wire->loader->host, &wire->sent, key, number)) {
        sco_loader_fail_memory(wire->loader);
        set_fault(wire, SCO_WIRE_LOADER);
        return;
    }
    *number = (uint32_t)wire->sent.count;
    SCO_WIRE_VALUE(wire, *number);
    sco_wire_bytes(wire, (void *)data, size);
}

static const void *receive_stream(sco_wire *wire, allocator *allocate, uint64_t count, size_t size)
{
    uint32_t number = sco_wire_choice(wire, 0, (uint32_t)wire->streams.count + 1);
    if (!number)
        return NULL;
    if (number <= wire->streams.count) {
        sco_bytes known = wire->streams.items[number - 1];
        return sco_wire_expect(wire, known.size / size == count) ? known.data : NULL;
    }
    void *data = make_room(wire, allocate, count, size);
    if (!data)
        return NULL;
    sco_wire_bytes(wire, data, count * size);
    if (!sco_array_push(wire->loader->host, &wire->streams, (sco_bytes){data, count * size})) {
        sco_loader_fail_memory(wire->loader);
        set_fault(wire, SCO_WIRE_LOADER);
    }
    return data;
}

const void *sco_wire_stream(sco_wire *wire, const void *data, uint64_t count, size_t size,
                            bool is_scratch)
{
    if (wire->is_sending) {
        send_stream(wire, data, count * size);
        return data;
    }
    return receive_stream(wire, is_scratch ? sco_loader_scratch : sco_loader_geometry, count, size);
}
