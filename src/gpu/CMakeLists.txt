find_path(SCORIA_VOLK_DIR volk.c REQUIRED DOC "The folder of volk.h and volk.c")

scoria_layer(scoria-gpu
    # The device
    adapter_open.c adapter_probe.c choice.c feature.c format.c garbage.c gpu.c instance.c
    loss.c marks.c pulse.c raw.c rebuild.c timeline.c vk.c volk_build.c
    # Memory and resources
    budget.c buffer.c fourcc.c image.c image_api.c memory.c resource.c sampler.c staging.c
    host_import.c huge_pages.c table.c texels.c transfers.c view.c
    # Pipelines
    compiler.c layout.c pipeline.c pipeline_cache.c program.c raster.c reflect.c specialize.c
    spirv.c spirv_flow.c variant.c
    # Frames
    barrier.c frame.c mips.c pass.c record.c slot.c submit.c transient.c uses.c
    # Commands
    bindings.c commands.c copy.c descriptor_pools.c draw.c stream.c
    # Windows
    pacer.c pacing.c present.c swapchain.c window.c
    # Video
    video.c video_planes.c video_sampler.c
    # DMA-BUFs and sync files
    dmabuf_export.c dmabuf_formats.c dmabuf_image.c dmabuf_import.c dmabuf_video.c sync.c
    # Shared memory
    shm.c shm_import.c
    # Measuring
    meter.c traffic.c queries.c readings.c shader_stats.c)
target_include_directories(scoria-gpu SYSTEM PUBLIC "${SCORIA_VOLK_DIR}")
target_link_libraries(scoria-gpu PUBLIC ${CMAKE_DL_LIBS})
target_include_directories(scoria-gpu PRIVATE ${SCORIA_CGLM_INCLUDE_DIRS})
scoria_shaders(scoria-gpu shaders/video.vert shaders/video_planes.frag shaders/video_sampler.frag)

if(WIN32)
    target_sources(scoria-gpu PRIVATE kernel_windows.c)
    set_source_files_properties(kernel_windows.c PROPERTIES COMPILE_OPTIONS -Wno-unused-parameter)
else()
    target_sources(scoria-gpu PRIVATE completion_linux.c kernel_linux.c mapping_linux.c)
endif()

if(SCORIA_USES_VMA)
    target_sources(scoria-gpu PRIVATE allocator_vma.cpp)
    target_include_directories(scoria-gpu SYSTEM PRIVATE "${SCORIA_VMA_DIR}")
    set_target_properties(scoria-gpu PROPERTIES CXX_STANDARD 17 VISIBILITY_INLINES_HIDDEN ON)
    set_source_files_properties(allocator_vma.cpp PROPERTIES
        COMPILE_OPTIONS "-fno-exceptions;-fno-rtti")
else()
    target_sources(scoria-gpu PRIVATE allocator_builtin.c)
endif()
