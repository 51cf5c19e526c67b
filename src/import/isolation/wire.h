/* One end of a channel. Each function here *passes* a value: it sends it, or fills it in from the
 * other end, so one description of a message serves both. What is received has been checked as far
 * as each function says.
 *
 * The first fault sticks; from then on nothing is sent, and all that is received is zero. */
#pragma once

#include "base/array.h"
#include "base/map.h"
#include "import/detect.h"

typedef enum sco_wire_fault {
    SCO_WIRE_OK,
    SCO_WIRE_CLOSED,
    SCO_WIRE_TIMEOUT,
    SCO_WIRE_MEMORY, /* what came is over the budget */
    SCO_WIRE_NONSENSE,
    SCO_WIRE_LOADER, /* the loader has failed, and says why */
} sco_wire_fault;

/* Fill in the first group. */
typedef struct sco_wire {
    sco_loader *loader; /* owns what is received */
    int channel;
    bool is_worker;     /* which waits as long as it takes; the program watches its time */
    uint64_t time_left; /* in nanoseconds */
    uint64_t last_look; /* at the clock */
    uint64_t budget;    /* the bytes that may still be allocated for what is received */

    bool is_sending;
    sco_wire_fault fault;
    sco_map sent;                 /* each stream's number, by its address and size */
    SCO_ARRAY(sco_bytes) streams; /* received */
    size_t start;
    size_t end;
    uint8_t buffer[16384];
} sco_wire;

/* Sends what is waiting, and sets the direction. */
void sco_wire_turn(sco_wire *wire, bool is_sending);
void sco_wire_finish(sco_wire *wire);

/* Returns whether `holds` is true and there has been no fault. */
static inline bool sco_wire_expect(sco_wire *wire, bool holds)
{
    if (!holds && !wire->fault)
        wire->fault = SCO_WIRE_NONSENSE;
    return holds && !wire->fault;
}

/* Only for numbers: not bools, enums or pointers. */
void sco_wire_bytes(sco_wire *wire, void *data, size_t size);
#define SCO_WIRE_VALUE(wire, value) sco_wire_bytes(wire, &(value), sizeof(value))
/* A bool or an enum. */
uint32_t sco_wire_choice(sco_wire *wire, uint32_t value, uint32_t last);
#define SCO_WIRE_CHOICE(wire, value, last) \
    ((value) = (__typeof__(value))sco_wire_choice(wire, value, last))

/* Passes nothing: it is memory within the budget, or NULL after a fault. */
void *sco_wire_scratch(sco_wire *wire, uint64_t count, size_t size);

/* In scratch memory; may be NULL. */
const char *sco_wire_text(sco_wire *wire, const char *text);
/* Printable, kept with the model, and never NULL. */
const char *sco_wire_name(sco_wire *wire, const char *name);

/* Passes `*count` alone. Returns `items` if sending, or else room for that many in the model. After
 * a fault the count is 0. */
void *sco_wire_array(sco_wire *wire, const void *items, uint32_t *count, size_t size);
/* A pointer to one of `count` items, or NULL. */
const void *sco_wire_link(sco_wire *wire, const void *item, const void *items, uint32_t count,
                          size_t size);
#define SCO_WIRE_LINK(wire, item, items, count) \
    ((item) = sco_wire_link(wire, item, items, count, sizeof *(items)))

/* `count` numbers of `size` bytes, or NULL. Streams that were shared stay shared. They count as
 * geometry, unless `is_scratch`. Pass those last, so that the model cannot share one. */
const void *sco_wire_stream(sco_wire *wire, const void *data, uint64_t count, size_t size,
                            bool is_scratch);
#define SCO_WIRE_STREAM(wire, data, count) \
    ((data) = sco_wire_stream(wire, data, count, sizeof *(data), false))

/* messages.c. In the order of the conversation: the worker greets, the program asks, and the
 * worker replies with the loader's warnings, and its error or its model. */
void sco_pass_greeting(sco_wire *wire);

typedef struct sco_request {
    sco_model_format format;
    sco_bytes file;
    uint64_t memory;
} sco_request;
/* Also passes the loader's path, and its limits and the up axis. */
void sco_pass_request(sco_wire *wire, sco_request *request);
/* `error`'s code is SCO_OK if a model follows. */
void sco_pass_reply(sco_wire *wire, sco_error *error);

/* check.c. Whether a model that was received keeps the promises of <scoria/model.h>, but for those
 * that the later steps of every load see to. */
bool sco_check_received_model(sco_loader *loader);
