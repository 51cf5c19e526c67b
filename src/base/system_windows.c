#include "base/system.h"

#include <stdio.h>

#include "base/path_windows.h"
#include "base/util.h"

enum {
    NANOSECONDS = 1000000000
};

uint64_t sco_now(void)
{
    LARGE_INTEGER count;
    LARGE_INTEGER frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    uint64_t ticks = (uint64_t)count.QuadPart;
    uint64_t rate = (uint64_t)frequency.QuadPart;
    /* In two parts, as the whole product would overflow within the hour. */
    return ticks / rate * NANOSECONDS + ticks % rate * NANOSECONDS / rate;
}

void sco_system_sleep_until(uint64_t time)
{
    /* Sleep may be 16 ms late, which is a whole frame. Windows 10 has a finer timer. */
    const DWORD high_resolution = 2;
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, high_resolution, TIMER_ALL_ACCESS);
    for (uint64_t now; (now = sco_now()) < time;) {
        LARGE_INTEGER from_now = {.QuadPart = -(LONGLONG)sco_divide_up(time - now, 100)};
        if (timer && SetWaitableTimer(timer, &from_now, 0, NULL, NULL, FALSE))
            WaitForSingleObject(timer, INFINITE);
        else
            Sleep((DWORD)sco_divide_up(time - now, 1000000));
    }
    if (timer)
        CloseHandle(timer);
}

/* Windows gives large pages only to accounts with a privilege, and takes no hints. */
void sco_system_expect_filling(void *memory, size_t size)
{
    (void)memory;
    (void)size;
}

void *sco_system_map_huge_pages(size_t size)
{
    return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void sco_system_unmap(void *pages, size_t size)
{
    (void)size;
    VirtualFree(pages, 0, MEM_RELEASE);
}

uint32_t sco_system_core_count(void)
{
    DWORD_PTR ours;
    DWORD_PTR all;
    if (GetProcessAffinityMask(GetCurrentProcess(), &ours, &all) && ours)
        return (uint32_t)__builtin_popcountll(ours);
    /* There is no mask for a process that spans several groups of processors. */
    return SCO_MAX(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS), 1);
}

bool sco_system_cache_dir(char *path, size_t size)
{
    wchar_t wide[SCO_PATH_SIZE];
    char base[SCO_PATH_SIZE];
    DWORD length = GetEnvironmentVariableW(L"LOCALAPPDATA", wide, SCO_PATH_SIZE);
    return length && length < SCO_PATH_SIZE && sco_narrow(base, sizeof base, wide) &&
           (size_t)snprintf(path, size, "%s\\scoria", base) < size;
}
