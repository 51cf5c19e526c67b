foreach(script bench check-includes on-debian13 setup)
    scoria_add_test(scripts-${script}
        bash "${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh" "${PROJECT_SOURCE_DIR}/scripts/${script}")
endforeach()
