pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)

# Helpers that export nothing. Each of the libraries carries its own hidden copy.
scoria_layer(scoria-base
    arena.c array.c cache.c desc.c error.c extent.c file_posix.c folder_posix.c hash.c jobs.c log.c map.c
    memory.c pool.c text.c upkeep_posix.c write_posix.c)
target_link_libraries(scoria-base PUBLIC Threads::Threads PkgConfig::XXHASH m)

# The public part, which libscoria alone exports.
scoria_layer(scoria-host host.c system_posix.c task.c trace.c)
target_compile_definitions(scoria-host PRIVATE SCO_VERSION_TEXT="${PROJECT_VERSION}")
