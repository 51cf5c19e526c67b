/* The groups of tests. Each returns how many of its tests failed. */
#pragma once

int test_surfaces(void);
int test_windows(void);
int test_input(void);
int test_bad_clients(void);
int test_quitting(void);
int test_outputs(void);
int test_effects(void);
int test_faults(void);
int test_programs(void);
int test_usage(void);
int test_pacing(void);
int test_nested(void);
int test_dmabuf(void);
