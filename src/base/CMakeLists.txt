pkg_check_modules(SCORIA_XXHASH REQUIRED IMPORTED_TARGET libxxhash)

if(WIN32)
    set(files file_windows.c path_windows.c upkeep_windows.c write_windows.c)
    set(system system_windows.c)
else()
    set(files file_posix.c folder_posix.c upkeep_posix.c write_posix.c)
    set(system system_posix.c)
endif()

# Helpers that export nothing. Each of the libraries carries its own hidden copy.
scoria_layer(scoria-base
    arena.c array.c cache.c desc.c error.c extent.c file.c hash.c jobs.c log.c map.c memory.c pool.c
    text.c ${files})
target_link_libraries(scoria-base PUBLIC Threads::Threads PkgConfig::SCORIA_XXHASH m)

# The public part, which libscoria alone exports.
scoria_layer(scoria-host host.c task.c trace.c ${system})
target_compile_definitions(scoria-host PRIVATE SCO_VERSION_TEXT="${PROJECT_VERSION}")
