/* These two ship their source in their headers. Built here, they take the place of the packaged
 * libraries, so that the fuzzer sees their coverage and AddressSanitizer their every access. */
#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

#define TINYEXR_IMPLEMENTATION
#include <tinyexr.h>
