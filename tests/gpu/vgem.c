#include "gpu/vgem.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Debian 12 packages no header for vgem. Each request is a few 32-bit words. */
#define DRM_FD_TO_HANDLE _IOWR('d', 0x2e, uint32_t[3])  /* handle, flags, fd */
#define VGEM_FENCE_ATTACH _IOWR('d', 0x41, uint32_t[4]) /* handle, is a write, fence, 0 */
#define VGEM_FENCE_SIGNAL _IOW('d', 0x42, uint32_t[2])  /* fence, 0 */

fence attach_fence_to(int dmabuf, bool is_write)
{
    int device = open("/dev/dri/renderD128", O_RDWR);
    uint32_t import[3] = {0, 0, (uint32_t)dmabuf};
    assert_int_equal(ioctl(device, DRM_FD_TO_HANDLE, import), 0);
    uint32_t attach[4] = {import[0], is_write};
    assert_int_equal(ioctl(device, VGEM_FENCE_ATTACH, attach), 0);
    return (fence){device, attach[2]};
}

void signal_fence(fence pending)
{
    /* This fails if the kernel had to end it, because somebody was waiting who should not. */
    assert_int_equal(ioctl(pending.device, VGEM_FENCE_SIGNAL, (uint32_t[2]){pending.id}), 0);
    close(pending.device);
}
