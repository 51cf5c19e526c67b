/* Output and cache files through kills, full disks, damage and other processes. */
#include "support/test.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/cache.h"
#include "base/file.h"
#include "base/memory.h"

#define ENTRY "cache/kind-0000000000000001"

enum {
    SIZE = 100000,
    CANNOT_MOUNT = 77,
};

static sco_host *host;
static sco_error error;
static bool has_nameless_files; /* false plays a file system without O_TMPFILE */

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
int __wrap_open(const char *path, int flags, mode_t mode);
int __wrap_open(const char *path, int flags, mode_t mode)
{
    if ((flags & O_TMPFILE) != O_TMPFILE || has_nameless_files)
        return openat(AT_FDCWD, path, flags, mode);
    errno = EOPNOTSUPP;
    return -1;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* Each test has an empty working folder. */
static int enter(void **state)
{
    static int number;
    char name[16];
    snprintf(name, sizeof name, "%d", ++number);
    has_nameless_files = *state == NULL;
    return mkdir(test_path(name), 0777) || chdir(test_path(name));
}

static int count_files(const char *path)
{
    DIR *folder = opendir(path);
    int count = 0;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count - 2;
}

static const char *filled_with(char letter)
{
    static char contents[SIZE];
    return memset(contents, letter, SIZE);
}

/* The letter that fills the data, which is freed; 0 for none, and '!' if it is not whole. */
static char take_letter(char *data, size_t size)
{
    char letter = 0;
    if (data)
        letter = size == SIZE && memcmp(data, data + 1, SIZE - 1) == 0 ? data[0] : (char)'!';
    sco_free(host, data);
    return letter;
}

static bool write_output(char letter)
{
    return sco_file_write("out", &(sco_bytes){filled_with(letter), SIZE}, 1, &error);
}

static char read_output(void)
{
    size_t size = 0;
    char *data = sco_file_read(host, "out", 2 * (size_t)SIZE, &size, NULL);
    return take_letter(data, size);
}

static void write_entry(uint64_t key, char letter)
{
    sco_cache_write(host, "kind", key, filled_with(letter), SIZE);
}

static char read_entry(uint64_t key)
{
    size_t size = 0;
    char *data = sco_cache_read(host, "kind", key, &size);
    return take_letter(data, size);
}

static pid_t start(int (*run)(int), int argument)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (!child)
        _exit(run(argument));
    return child;
}

static int finish(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static void die(int signal)
{
    raise(SIGKILL);
}

static int die_halfway(int in_cache)
{
    signal(SIGXFSZ, die);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){SIZE / 2, SIZE / 2});
    if (in_cache)
        write_entry(1, 'k');
    return write_output('k');
}

static bool can_have_nameless_files(void)
{
    int fd = open(".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    return fd >= 0 && close(fd) == 0;
}

static void a_kill_leaves_the_old_file_and_no_pile(void **state)
{
    assert_int_equal(finish(start(die_halfway, false)), -SIGKILL);
    assert_int_equal(read_output(), 0);
    assert_true(write_output('a'));
    write_entry(1, 'a');
    for (int i = 0; i < 6; i++)
        assert_int_equal(finish(start(die_halfway, i % 2)), -SIGKILL);
    assert_int_equal(read_output(), 'a');
    assert_int_equal(read_entry(1), 'a');
    int left_over = can_have_nameless_files() ? 0 : 1;
    assert_int_equal(count_files("."), 2 + left_over);
    assert_int_equal(count_files("cache"), 1 + left_over);

    assert_true(write_output('b'));
    assert_int_equal(read_output(), 'b');
    assert_int_equal(count_files("."), 2);
}

static void a_living_writers_temporary_file_stays(void **state)
{
    int other = open(".scoria-0.tmp", O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    assert_int_equal(flock(other, LOCK_EX) | mkfifo(".scoria-1.tmp", 0600), 0);
    assert_true(write_output('a') && write_output('b'));
    assert_int_equal(read_output(), 'b');
    assert_int_equal(count_files("."), 3);
    close(other);
}

/* Returns the number of the step that went wrong. */
static int run_out_of_room(int is_disk)
{
    if (is_disk &&
        (unshare(CLONE_NEWNS) || mount("", "/", "", MS_REC | MS_PRIVATE, NULL) ||
         mkdir("disk", 0777) || mount("tmpfs", "disk", "tmpfs", 0, "size=256k") || chdir("disk")))
        return CANNOT_MOUNT;
    write_entry(1, 'a');
    if (!write_output('a'))
        return 1;
    signal(SIGXFSZ, SIG_IGN);
    if (!is_disk)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){SIZE / 2, SIZE / 2});
    write_entry(1, 'b');
    if (write_output('b') || error.code != SCO_ERROR_IO ||
        !strstr(error.message, strerror(is_disk ? ENOSPC : EFBIG)))
        return 2;
    if (read_output() != 'a' || read_entry(1) != 'a')
        return 3;
    return count_files(".") == 2 && count_files("cache") == 1 ? 0 : 4;
}

static void a_full_disk_leaves_the_old_file(void **state)
{
    assert_int_equal(finish(start(run_out_of_room, false)), 0);
    /* Only root can make a disk, in a view of the mounts that ends with the child. */
    int result = finish(start(run_out_of_room, true));
    assert_true(result == 0 || result == CANNOT_MOUNT);
}

static int share_the_folder(int number)
{
    for (int round = 0; round < 40; round++) {
        write_entry(1, (char)('a' + number));
        if (!write_output((char)('a' + number)) || read_entry(1) < 'a' || read_output() < 'a')
            return 1;
    }
    return 0;
}

static void eight_processes_see_only_whole_files(void **state)
{
    pid_t children[8];
    for (int i = 0; i < 8; i++)
        children[i] = start(share_the_folder, i);
    for (int i = 0; i < 8; i++)
        assert_int_equal(finish(children[i]), 0);
    assert_int_equal(count_files("."), 2);
    assert_int_equal(count_files("cache"), 1);
}

static int use_a_read_only_cache(int unused)
{
    /* Root may write anywhere. */
    if (geteuid() == 0 && setuid(65534) != 0)
        return 1;
    write_entry(1, 'b');
    write_entry(2, 'b');
    return read_entry(1) == 'a' && read_entry(2) == 0 ? 0 : 2;
}

static void a_cache_that_cannot_be_written_is_only_a_miss(void **state)
{
    assert_true(write_output('x') && rename("out", "cache") == 0);
    write_entry(1, 'a');
    assert_int_equal(read_entry(1), 0);
    assert_int_equal(unlink("cache"), 0);

    write_entry(1, 'a');
    assert_int_equal(chmod(".", 0755) | chmod("cache", 0555) | chmod(ENTRY, 0444), 0);
    int result = finish(start(use_a_read_only_cache, 0));
    assert_int_equal(chmod("cache", 0700) | result, 0);
}

static void expect_miss_then_repair(void)
{
    assert_int_equal(read_entry(1), 0);
    write_entry(1, 'a');
    assert_int_equal(read_entry(1), 'a');
    assert_int_equal(unlink(ENTRY), 0);
}

static void whatever_is_in_an_entrys_place_gives_way(void **state)
{
    assert_int_equal(mkdir("cache", 0700) | mkfifo(ENTRY, 0600), 0);
    expect_miss_then_repair();
    assert_int_equal(mkdir(ENTRY, 0700), 0);
    expect_miss_then_repair();
    assert_true(write_output('x') && symlink("../out", ENTRY) == 0);
    expect_miss_then_repair();
    assert_int_equal(read_output(), 'x');

    write_entry(2, 'b');
    assert_int_equal(rename("cache/kind-0000000000000002", ENTRY), 0);
    expect_miss_then_repair();

    /* Another version's, whose number ends the file. */
    write_entry(1, 'b');
    int fd = open(ENTRY, O_WRONLY | O_CLOEXEC, 0);
    assert_int_equal(pwrite(fd, "999.0.0", 7, lseek(fd, -16, SEEK_END)), 7);
    close(fd);
    expect_miss_then_repair();

    assert_int_equal(mkdir(ENTRY, 0700) | mkdir(ENTRY "/kept", 0700), 0);
    write_entry(1, 'a');
    assert_int_equal(read_entry(1), 0);
    assert_int_equal(count_files("cache") + count_files(ENTRY), 2);
}

/* A file of holes, which takes no room on the disk. */
static void make_old_file(const char *path, off_t mebibytes, time_t changed)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    assert_true(!mebibytes || ftruncate(fd, mebibytes << 20) == 0);
    assert_int_equal(futimens(fd, (struct timespec[]){{changed}, {changed}}) | close(fd), 0);
}

static void the_cache_drops_what_was_used_longest_ago(void **state)
{
    write_entry(1, 'a');
    make_old_file(ENTRY, 0, 100);
    make_old_file("cache/notes-00000000000000aa.txt", 900, 100);
    make_old_file("cache/kind-00000000000000aa", 300, 200);
    make_old_file("cache/kind-00000000000000bb", 211, 300);
    make_old_file("cache/kind-00000000000000cc", 300, 400);
    assert_int_equal(read_entry(1), 'a');
    write_entry(2, 'b');
    assert_int_equal(access("cache/kind-00000000000000aa", F_OK), -1);
    assert_int_equal(count_files("cache"), 5);

    /* Each of these counts as a quarter of a mebibyte, so they push out the older large file. */
    for (uint64_t key = 3; key < 7; key++)
        write_entry(key, 'c');
    assert_int_equal(access("cache/kind-00000000000000bb", F_OK), -1);
    assert_int_equal(access("cache/kind-00000000000000cc", F_OK), 0);
    assert_int_equal(read_entry(1), 'a');
}

#define TEST(name) cmocka_unit_test_setup(name, enter)
#define TEST_BOTH_WAYS(name)                                        \
    TEST(name),                                                     \
    {                                                               \
#name ", with named temporaries", name, enter, NULL, &error \
    }

int main(void)
{
    host = sco_host_create(SCO_HOST_DESC(.threads = 1, .cache_dir = "cache"), NULL);
    const struct CMUnitTest tests[] = {
        TEST_BOTH_WAYS(a_kill_leaves_the_old_file_and_no_pile),
        TEST_BOTH_WAYS(a_living_writers_temporary_file_stays),
        TEST_BOTH_WAYS(a_full_disk_leaves_the_old_file),
        TEST_BOTH_WAYS(eight_processes_see_only_whole_files),
        TEST(a_cache_that_cannot_be_written_is_only_a_miss),
        TEST(whatever_is_in_an_entrys_place_gives_way),
        TEST(the_cache_drops_what_was_used_longest_ago),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    sco_host_destroy(host);
    return failed;
}
