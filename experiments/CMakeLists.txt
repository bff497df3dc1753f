lockstep_add_library(experiments)
target_link_libraries(lockstep_experiments
  PUBLIC lockstep::sim nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus)
target_compile_definitions(lockstep_experiments PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_compile_options(lockstep_experiments PRIVATE ${LOCKSTEP_LIGHT_OPTIMISATION})

# A report is one offline page, so its scripts are compiled in.
file(GLOB scripts CONFIGURE_DEPENDS report/page/*.js)
if(LOCKSTEP_HAS_CHARTS)
  list(PREPEND scripts report/page/chart_credit.txt ${LOCKSTEP_CHART_JS})
endif()
if(LOCKSTEP_HAS_ZOOM)
  # d3-zoom, after the modules that it needs.
  set(d3 color dispatch ease interpolate selection timer transition drag zoom)
  list(TRANSFORM d3 REPLACE "(.+)" "${LOCKSTEP_D3_DIR}/d3-\\1/dist/d3-\\1.min.js")
  list(PREPEND scripts report/page/zoom_credit.txt ${d3})
endif()
lockstep_embed(lockstep_experiments lockstep::experiments::detail report_scripts ${scripts})
lockstep_embed(lockstep_experiments lockstep::experiments::detail report_style report/page/style.css)
