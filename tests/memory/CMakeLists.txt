# The second rig has the texture table.
scoria_test(memory-budget DEVICE RIGS discrete discrete-swiftshader
    SOURCES budget.c LIBRARIES test-stage test-device test-layer scoria)
