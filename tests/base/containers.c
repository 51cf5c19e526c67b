#include "support/test.h"

#include <string.h>

#include "base/arena.h"
#include "base/array.h"
#include "base/map.h"
#include "base/pool.h"

static test_heap heap;
static sco_host *host;

static int open_host(void **state)
{
    heap = (test_heap){0};
    host = sco_host_create(
        SCO_HOST_DESC(.reallocate = test_heap_reallocate, .reallocate_user = &heap), NULL);
    return host == NULL;
}

static int close_host(void **state)
{
    sco_host_destroy(host);
    return heap.live != 0;
}

static void array_survives_a_failed_growth(void **state)
{
    SCO_ARRAY(int) numbers = {0};
    assert_true(sco_array_push(host, &numbers, 0));
    heap.fail_at = heap.calls + 1;
    while (sco_array_push(host, &numbers, (int)numbers.count))
        continue;
    int expected = 0;
    SCO_EACH (number, &numbers)
        assert_int_equal(*number, expected++);
    assert_int_equal(expected, numbers.capacity);
    sco_array_free(host, &numbers);
}

static void arena_reuses_its_memory(void **state)
{
    sco_arena arena = {.host = host};
    long calls = 0;
    for (int round = 0; round < 2; round++) {
        calls = heap.calls;
        sco_arena_reset(&arena);
        for (size_t size = 1; size < 200000; size *= 3) {
            unsigned char *bytes = sco_arena_alloc(&arena, size, 1);
            assert_int_equal((uintptr_t)bytes % 16, 0);
            assert_int_equal(bytes[0] | bytes[size - 1], 0);
            memset(bytes, 0xff, size);
        }
    }
    assert_int_equal(heap.calls, calls);
    assert_null(sco_arena_alloc(&arena, SIZE_MAX / 2, 4));
    sco_arena_finish(&arena);
}

static void map_agrees_with_a_plain_table(void **state)
{
    static char values[300];
    bool present[COUNT_OF(values)] = {0};
    sco_map map = {0};
    uint64_t seed = 1;
    for (int step = 0; step < 20000; step++) {
        uint32_t key = test_random(&seed, COUNT_OF(values));
        assert_ptr_equal(sco_map_get(&map, key), present[key] ? &values[key] : NULL);
        present[key] = test_random(&seed, 2);
        if (present[key])
            assert_true(sco_map_put(host, &map, key, &values[key]));
        else
            sco_map_remove(&map, key);
    }
    sco_map_finish(host, &map);
}

static void pool_refuses_stale_ids(void **state)
{
    sco_pool pool;
    sco_pool_init(&pool, host, sizeof(int));
    uint64_t ids[1000];
    int *items[COUNT_OF(ids)];
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        items[i] = sco_pool_add(&pool, &ids[i]);
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        assert_ptr_equal(sco_pool_get(&pool, ids[i]), items[i]);

    sco_pool_remove(&pool, ids[70]);
    uint64_t successor;
    assert_ptr_equal(sco_pool_add(&pool, &successor), items[70]);
    assert_null(sco_pool_get(&pool, ids[70]));
    assert_null(sco_pool_get(&pool, 0));
    assert_null(sco_pool_get(&pool, UINT64_MAX));

    sco_pool_remove(&pool, ids[0]);
    size_t visited = 0;
    for (uint64_t id = 0; sco_pool_next(&pool, &id);)
        visited++;
    assert_int_equal(visited, COUNT_OF(ids) - 1);
    sco_pool_finish(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(array_survives_a_failed_growth, open_host, close_host),
        cmocka_unit_test_setup_teardown(arena_reuses_its_memory, open_host, close_host),
        cmocka_unit_test_setup_teardown(map_agrees_with_a_plain_table, open_host, close_host),
        cmocka_unit_test_setup_teardown(pool_refuses_stale_ids, open_host, close_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
