/* All of Scoria but vulkan.h, which needs Vulkan's headers, and wlroots.h. Start reading at base.h,
 * which has the conventions. The functions of import.h, isolate.h and picture.h are in
 * libscoria-import, and the rest in libscoria. */
#ifndef SCORIA_SCORIA_H
#define SCORIA_SCORIA_H

#include <scoria/animation.h>
#include <scoria/base.h>
#include <scoria/commands.h>
#include <scoria/dmabuf.h>
#include <scoria/environment.h>
#include <scoria/format.h>
#include <scoria/fourcc.h>
#include <scoria/frame.h>
#include <scoria/gpu.h>
#include <scoria/light.h>
#include <scoria/limits.h>
#include <scoria/model.h>
#include <scoria/particles.h>
#include <scoria/picture.h>
#include <scoria/pipeline.h>
#include <scoria/refine.h>
#include <scoria/resources.h>
#include <scoria/scene.h>
#include <scoria/shm.h>
#include <scoria/stats.h>
#include <scoria/video.h>
#include <scoria/window.h>

/* These parts may have been left out of the installed library. */
#if __has_include(<scoria/canvas.h>)
#include <scoria/canvas.h>
#include <scoria/compose.h>
#endif
#if __has_include(<scoria/import.h>)
#include <scoria/import.h>
#include <scoria/isolate.h>
#endif

#endif
