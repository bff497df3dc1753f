lockstep_add_library(cli entry_point.cpp)
target_link_libraries(lockstep_cli
  PUBLIC lockstep::algorithms
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(lockstep_cli PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and its header-only libraries compile far faster this way.
target_compile_options(lockstep_cli PRIVATE $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O1>)

# A report is one offline page, so its scripts are compiled in.
find_file(LOCKSTEP_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)
file(GLOB page_scripts CONFIGURE_DEPENDS report/page/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_scripts} report/page/style.css)
file(READ report/page/style.css report_style)
set(report_scripts "/* Chart.js, (c) Chart.js Contributors, MIT licence */\n")
foreach(script IN LISTS LOCKSTEP_CHART_JS page_scripts)
  file(READ ${script} text)
  string(APPEND report_scripts "${text};\n")
endforeach()
configure_file(report/assets.cpp.in report_assets.cpp @ONLY)
target_sources(lockstep_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report_assets.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/report_assets.cpp
                            PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

# The hash of the sources has a file to itself, so that a change recompiles nothing else for it.
block()
  set(patterns sim/*.?pp lp/*.?pp algorithms/*.?pp cli/*.?pp)
  list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE source_paths)
  set(script ${PROJECT_SOURCE_DIR}/cmake/write_identity.cmake)
  set(identity ${CMAKE_CURRENT_BINARY_DIR}/build_identity.cpp)
  add_custom_command(OUTPUT ${identity} DEPENDS ${script} ${source_paths} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DROOT=${PROJECT_SOURCE_DIR}
            "-DSOURCES=${sources}" -DOUTPUT=${identity} -P ${script})
  target_sources(lockstep_cli PRIVATE ${identity})
endblock()

add_executable(lockstep entry_point.cpp)
target_link_libraries(lockstep PRIVATE lockstep::cli)
set_target_properties(lockstep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lockstep_set_warnings(lockstep)
