/* The platform files of src/base, against what Windows itself reports. */
#include "base/file.h"
#include "base/memory.h"
#include "base/system.h"
#include "windows/expect.h"

static sco_host *host;

static bool write_text(const char *path, const char *text)
{
    const sco_bytes pieces[] = {{text, 1}, {text + 1, strlen(text) - 1}};
    return sco_file_write(path, pieces, 2, &error);
}

static bool holds(const char *path, const char *text)
{
    size_t size;
    char *data = sco_file_read(host, path, 100, &size, &error);
    bool is_same = data && size == strlen(text) && strcmp(data, text) == 0;
    sco_free(host, data);
    return is_same;
}

static HANDLE hold(const wchar_t *path)
{
    HANDLE file = CreateFileW(path, GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_ALWAYS, 0, NULL);
    expect(file != INVALID_HANDLE_VALUE);
    return file;
}

static void paths_are_utf8_and_contents_are_bytes(void)
{
    expect(sco_make_folders(NAME "/a\\b/", &error));
    expect(write_text(NAME "/a/b/" NAME, "one\n\r\n\x1a two"));
    expect(count_files(WIDE_NAME L"\\a\\b\\" WIDE_NAME) == 1);
    expect(holds(NAME "\\a\\b\\" NAME, "one\n\r\n\x1a two"));
    expect(!write_text("caf\xe9", "Latin-1") && failed_with(SCO_ERROR_IO, "cannot be written"));
}

static void paths_may_be_longer_than_260(void)
{
    char path[SCO_PATH_SIZE + 1] = "";
    memset(path, 'x', 400);
    path[200] = '/';
    expect(sco_make_folders(path, &error));
    strcat(path, "/file");
    expect(write_text(path, "deep") && holds(path, "deep"));
    memset(path, 'x', SCO_PATH_SIZE);
    expect(!write_text(path, "deeper") && failed_with(SCO_ERROR_IO, "cannot be written"));
}

static void only_files_are_read(void)
{
    expect(!holds("absent", "") && failed_with(SCO_ERROR_IO, "absent: cannot be read: File not"));
    expect(!holds(".", "") && failed_with(SCO_ERROR_IO, "is a folder"));
    expect(!holds("NUL", "") && failed_with(SCO_ERROR_IO, "is a pipe or device"));
    expect(write_text("NUL", "dropped") && count_files(L"*") == 0);
    expect(write_text("five", "12345") && !sco_file_read(host, "five", 4, &(size_t){0}, &error));
    expect(failed_with(SCO_ERROR_LIMIT, "has 5 bytes, over the file size limit of 4"));
}

static void a_failed_write_leaves_the_old_file_and_nothing_else(void)
{
    expect(write_text("file", "old"));
    void *unreadable = VirtualAlloc(NULL, 4096, MEM_RESERVE, PAGE_NOACCESS);
    const sco_bytes pieces[] = {{"half", 4}, {unreadable, 4096}};
    expect(!sco_file_replace("file", pieces, 2, &error));
    expect(failed_with(SCO_ERROR_IO, "file: cannot be written"));
    expect(holds("file", "old") && count_files(L"*") == 1);

    HANDLE busy = hold(L"file");
    expect(!write_text("file", "new") && failed_with(SCO_ERROR_IO, "file: cannot be written"));
    CloseHandle(busy);
    expect(holds("file", "old") && count_files(L"*") == 1);
    expect(write_text("file", "new") && holds("file", "new") && count_files(L"*") == 1);
}

static void a_temporary_is_removed_only_once_it_is_abandoned(void)
{
    HANDLE writer = hold(L".scoria-0.tmp");
    expect(write_text("file", "one") && count_files(L".scoria-*") == 1);
    CloseHandle(writer);
    expect(write_text("file", "two") && count_files(L".scoria-*") == 0);
}

static void an_empty_folder_gives_way(void)
{
    expect(CreateDirectoryW(L"taken", NULL));
    expect(sco_file_replace("taken", &(sco_bytes){"ours", 4}, 1, &error) && holds("taken", "ours"));
}

static bool is_numbered(const char *name)
{
    return name[0] >= '0' && name[0] <= '9';
}

static void trimming_keeps_what_was_used_last(void)
{
    static const wchar_t *const names[] = {L"other", L"1", L"2", L"3", L"4"};
    for (DWORD i = 0; i < 5; i++) {
        HANDLE file = hold(names[i]);
        expect(SetFileTime(file, NULL, NULL, &(FILETIME){.dwHighDateTime = 30000000 + i}));
        CloseHandle(file);
    }
    sco_file_touch("1");
    sco_trim_folder(host, ".", is_numbered, 250, 100);
    expect(count_files(L"*") == 3 && count_files(L"other") && count_files(L"1") &&
           count_files(L"4"));
}

static void the_system_sleeps_counts_and_maps(void)
{
    ULONGLONG milliseconds = GetTickCount64();
    uint64_t wake = sco_now() + 100000000;
    sco_system_sleep_until(wake);
    expect(sco_now() >= wake && GetTickCount64() - milliseconds >= 50);

    char *pages = sco_system_map_huge_pages(SCO_HUGE_PAGE);
    expect(pages && !pages[SCO_HUGE_PAGE - 1]);
    sco_system_unmap(pages, SCO_HUGE_PAGE);
    MEMORY_BASIC_INFORMATION facts;
    expect(VirtualQuery(pages, &facts, sizeof facts) && facts.State == MEM_FREE);

    SYSTEM_INFO system;
    GetSystemInfo(&system);
    expect(sco_system_core_count() == system.dwNumberOfProcessors);
}

int main(void)
{
    void (*const tests[])(void) = {
        paths_are_utf8_and_contents_are_bytes,
        paths_may_be_longer_than_260,
        only_files_are_read,
        a_failed_write_leaves_the_old_file_and_nothing_else,
        a_temporary_is_removed_only_once_it_is_abandoned,
        an_empty_folder_gives_way,
        trimming_keeps_what_was_used_last,
        the_system_sleeps_counts_and_maps,
    };
    host = sco_host_create(NULL, &error);
    expect(host);
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        enter_new_folder();
        tests[i]();
    }
    sco_host_destroy(host);
}
