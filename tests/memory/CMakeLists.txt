scoria_test(memory-budget DEVICE RIGS discrete
    SOURCES budget.c LIBRARIES test-stage test-device test-layer scoria)
scoria_test(memory-sweeps DEVICE RIGS discrete SOURCES sweeps.c works.c LIBRARIES test-layer scoria)
