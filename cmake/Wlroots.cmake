# Finds wlroots, which is optional. With it, the target Scoria::wlroots-headers exists, and
# SCORIA_WLROOTS_MINOR, here and for the preprocessor, is 15 for 0.15 and so on.

set(SCORIA_WLROOTS "wlroots-0.20;wlroots-0.19;wlroots-0.18;wlroots" CACHE STRING
    "The pkg-config modules to try for wlroots; empty builds without it")
if(SCORIA_WLROOTS)
    pkg_search_module(WLROOTS QUIET IMPORTED_TARGET GLOBAL ${SCORIA_WLROOTS})
    pkg_check_modules(WLROOTS_PEERS QUIET IMPORTED_TARGET GLOBAL wayland-server pixman-1 libdrm)
endif()

if(SCORIA_WLROOTS AND WLROOTS_FOUND AND WLROOTS_PEERS_FOUND AND
   (WLROOTS_VERSION MATCHES "^0\\.15\\." OR WLROOTS_VERSION VERSION_GREATER_EQUAL 0.18))
    string(REGEX REPLACE "^0\\.([0-9]+).*" "\\1" SCORIA_WLROOTS_MINOR "${WLROOTS_VERSION}")
    add_library(scoria-wlroots-headers INTERFACE)
    add_library(Scoria::wlroots-headers ALIAS scoria-wlroots-headers)
    target_link_libraries(scoria-wlroots-headers INTERFACE
        PkgConfig::WLROOTS PkgConfig::WLROOTS_PEERS)
    target_compile_definitions(scoria-wlroots-headers INTERFACE
        WLR_USE_UNSTABLE SCORIA_WLROOTS_MINOR=${SCORIA_WLROOTS_MINOR})
    message(STATUS "Using wlroots ${WLROOTS_VERSION}")
else()
    message(STATUS "Found no wlroots 0.15, or 0.18 or later: leaving out libscoria-wlroots")
endif()
