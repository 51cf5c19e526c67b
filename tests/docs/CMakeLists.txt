scoria_add_test(docs-examples bash "${CMAKE_CURRENT_SOURCE_DIR}/examples.sh" "${CMAKE_C_COMPILER}")
scoria_add_test(docs-links bash "${CMAKE_CURRENT_SOURCE_DIR}/links.sh")
