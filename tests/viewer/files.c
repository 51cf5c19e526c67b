/* Listing and watching files. */
#include "support/test.h"

#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "view/playlist.h"
#include "view/watch.h"

static void touch(const char *name)
{
    test_write(name, "x", 1);
}

static void expect_step(playlist *list, bool forwards, const char *path)
{
    assert_true(playlist_step(list, forwards));
    assert_string_equal(playlist_current(list), path);
}

static void a_folder_is_its_models_in_order(void **state)
{
    const char *names[] = {"a/10.glb", "a/9.OBJ", "a/.hid.glb", "a/note.txt", "a/sub.glb/1.glb"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        touch(names[i]);
    playlist list = {0};
    assert_true(playlist_open(&list, (char *[]){(char[]){"a"}, (char[]){"lost.fbx"}}, 2));
    assert_string_equal(playlist_current(&list), "a/9.OBJ");
    expect_step(&list, false, "lost.fbx");
    expect_step(&list, false, "a/10.glb");

    touch("a/11.stl");
    expect_step(&list, true, "a/11.stl");
    assert_int_equal(unlink("a/11.stl"), 0);
    expect_step(&list, true, "lost.fbx");
    expect_step(&list, true, "a/9.OBJ");
    playlist_finish(&list);
}

static void one_file_comes_with_its_neighbours(void **state)
{
    touch("b/1.glb");
    touch("b/2");
    touch("b/3.glb");
    playlist list = {0};
    assert_true(playlist_open(&list, (char *[]){(char[]){"b/2"}}, 1));
    assert_int_equal(list.index, 1);
    expect_step(&list, true, "b/3.glb");

    touch("c/note.txt");
    assert_true(playlist_open(&list, (char *[]){(char[]){"c/"}}, 1));
    assert_true(playlist_step(&list, false));
    assert_null(playlist_current(&list));
    playlist_finish(&list);
}

static sem_t woken;

static void wake(void *user)
{
    sem_post(&woken);
}

static unsigned next_change(file_watch *watch)
{
    assert_int_equal(sem_timedwait(&woken, &(struct timespec){time(NULL) + 30}), 0);
    return watch_take(watch);
}

static void writes_renames_and_links_are_noticed(void **state)
{
    touch("w/model");
    touch("far/real");
    assert_int_equal(symlink("../far/real", "w/link"), 0);
    file_watch *watch = watch_create(wake, NULL);
    assert_true(watch_add(watch, "w/model", 1));
    assert_true(watch_add(watch, "w/to-come", 2));
    assert_true(watch_add(watch, "w/link", 4));
    assert_false(watch_add(watch, "nowhere/file", 8));

    touch("w/model");
    assert_int_equal(next_change(watch), 1);
    touch("w/new");
    assert_int_equal(rename("w/new", "w/to-come"), 0);
    assert_int_equal(next_change(watch), 2);
    watch_forget(watch, 1);
    touch("w/model");
    touch("far/real");
    assert_int_equal(next_change(watch), 4);
    watch_destroy(watch);
}

static void a_slow_writer_is_waited_for(void **state)
{
    touch("slow");
    file_watch *watch = watch_create(wake, NULL);
    assert_true(watch_add(watch, "slow", 1));
    int file = open("slow", O_WRONLY | O_CLOEXEC);
    uint64_t start = sco_now();
    assert_int_equal(write(file, "a", 1), 1);
    usleep(300000);
    unsigned early = watch_take(watch);
    /* Unless this test was held up for so long that the watch rightly gave up waiting. */
    assert_true(!early || sco_now() - start >= 3000000000);
    close(file);
    assert_int_equal(early | next_change(watch), 1);
    watch_destroy(watch);
}

int main(void)
{
    if (chdir(test_path(".")) != 0 || sem_init(&woken, 0, 0) != 0)
        return 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_folder_is_its_models_in_order),
        cmocka_unit_test(one_file_comes_with_its_neighbours),
        cmocka_unit_test(writes_renames_and_links_are_noticed),
        cmocka_unit_test(a_slow_writer_is_waited_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
