# Chooses what stands behind src/gpu/allocator.h, and sets SCORIA_USES_VMA. The top folder includes
# this, because C++ must be enabled there for every target that links it.

set(SCORIA_ALLOCATOR auto CACHE STRING "The allocator of device memory: auto, vma or builtin")
set_property(CACHE SCORIA_ALLOCATOR PROPERTY STRINGS auto vma builtin)
if(NOT SCORIA_ALLOCATOR MATCHES "^(auto|vma|builtin)$")
    message(FATAL_ERROR "SCORIA_ALLOCATOR is ${SCORIA_ALLOCATOR}, not auto, vma or builtin")
endif()

find_path(SCORIA_VMA_DIR vk_mem_alloc.h DOC "The folder of Vulkan Memory Allocator's header")
if(SCORIA_ALLOCATOR STREQUAL "vma" AND NOT SCORIA_VMA_DIR)
    message(FATAL_ERROR "SCORIA_ALLOCATOR is vma, but vk_mem_alloc.h was not found")
endif()

if(SCORIA_VMA_DIR AND NOT SCORIA_ALLOCATOR STREQUAL "builtin")
    message(STATUS "Device memory: Vulkan Memory Allocator, from ${SCORIA_VMA_DIR}")
    set(SCORIA_USES_VMA ON)
    enable_language(CXX)
else()
    message(STATUS "Device memory: the built-in allocator")
    set(SCORIA_USES_VMA OFF)
endif()
