add_library(test-stage OBJECT stage.c)
target_link_libraries(test-stage PUBLIC test-support)

foreach(name environment mips)
    scoria_test(scene-${name} SOURCES ${name}.c LIBRARIES scoria-internal)
endforeach()
foreach(name animation api deforming deferred geometry inspection lighting materials output
        refine scale)
    scoria_test(scene-${name} DEVICE SOURCES ${name}.c LIBRARIES test-stage test-device scoria)
endforeach()
scoria_test(scene-features DEVICE RIGS discrete
    SOURCES features.c LIBRARIES test-stage test-device scoria)
scoria_test(scene-rebuild DEVICE RIGS discrete
    SOURCES rebuild.c LIBRARIES test-stage test-device scoria)
# Their many shaders take time to compile. One rig binds maps, and the other has the texture table.
foreach(name glass layers)
    scoria_test(scene-${name} DEVICE RIGS lavapipe swiftshader
        SOURCES ${name}.c lamps.c LIBRARIES test-stage test-device scoria)
endforeach()
scoria_test(scene-data-maps DEVICE RIGS lavapipe
    SOURCES data_maps.c LIBRARIES test-stage test-device scoria)
foreach(name lights shadows)
    scoria_test(scene-${name} DEVICE
        SOURCES ${name}.c lamps.c LIBRARIES test-stage test-device scoria)
endforeach()
foreach(name occlusion particles passes post)
    scoria_test(scene-effects-${name} DEVICE SOURCES effects/${name}.c
        LIBRARIES test-stage test-device scoria)
endforeach()
scoria_shaders(test-scene-effects-passes effects/marker.vert effects/marker.frag)
scoria_test(scene-micro DEVICE RIGS lavapipe swiftshader
    SOURCES micro.c lamps.c LIBRARIES test-stage test-device scoria)
