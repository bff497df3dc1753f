# What only building Lockstep must find. All of it is looked for under CMAKE_PREFIX_PATH too.
find_path(LOCKSTEP_RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(LOCKSTEP_CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)
find_path(LOCKSTEP_XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_library(LOCKSTEP_XXHASH_LIBRARY xxhash REQUIRED)

find_path(LOCKSTEP_METIS_INCLUDE_DIR metis.h PATH_SUFFIXES metis)
find_library(LOCKSTEP_METIS_LIBRARY metis)
find_package(LibArchive QUIET)
# Folder by folder, so that a prefix comes before the system. The first name is version 3's, and the
# others are version 4's.
string(REPLACE ":" ";" prefixes_from_environment "$ENV{CMAKE_PREFIX_PATH}")
foreach(prefix ${CMAKE_PREFIX_PATH} ${prefixes_from_environment} /usr/local /usr)
  find_file(LOCKSTEP_CHART_JS NAMES chart.min.js chart.umd.min.js chart.umd.js PATHS ${prefix}
            PATH_SUFFIXES share/javascript/chart.js share/nodejs/chart.js/dist
                          lib/node_modules/chart.js/dist node_modules/chart.js/dist
            NO_DEFAULT_PATH)
  find_path(LOCKSTEP_D3_DIR d3-zoom/dist/d3-zoom.min.js PATHS ${prefix}
            PATH_SUFFIXES share/nodejs lib/node_modules node_modules NO_DEFAULT_PATH)
endforeach()

# Sets LOCKSTEP_HAS_<part> to 1 if the part is wanted and the variables in ARGN are set, or else 0.
function(lockstep_optional_part part loss)
  set(has 1)
  foreach(needed LOCKSTEP_WITH_${part} ${ARGN})
    if(NOT ${needed})
      set(has 0)
    endif()
  endforeach()
  if(NOT has)
    message(NOTICE "Lockstep is built without ${loss}.")
    set(LOCKSTEP_HAS_ALL_PARTS OFF PARENT_SCOPE)
  endif()
  set(LOCKSTEP_HAS_${part} ${has} PARENT_SCOPE)
endfunction()

set(LOCKSTEP_HAS_ALL_PARTS ON)
lockstep_optional_part(COIN "Clp and Cbc, so it has no exact LP solver" lockstep_coin_FOUND)
lockstep_optional_part(METIS "METIS, so it has no partition=metis"
                       LOCKSTEP_METIS_INCLUDE_DIR LOCKSTEP_METIS_LIBRARY)
lockstep_optional_part(CHARTS "Chart.js, so its reports have no plots" LOCKSTEP_CHART_JS)
lockstep_optional_part(ZOOM "d3-zoom, so its reports zoom only by buttons and keys" LOCKSTEP_D3_DIR)
lockstep_optional_part(ARCHIVE "libarchive, so it unpacks only gzip" LibArchive_FOUND)
