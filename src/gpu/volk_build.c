/* Debian ships volk as source, to be compiled into each program. */
#define VOLK_IMPLEMENTATION
#include <volk.h>
