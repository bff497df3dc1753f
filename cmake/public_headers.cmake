# The headers of api/ are included as "lockstep/NAME.hpp".
file(GLOB api_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/api api/*.hpp)
foreach(header IN LISTS api_headers)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/api/${header} ${LOCKSTEP_INCLUDE_DIR}/lockstep/${header}
       SYMBOLIC)
endforeach()

# Sets `result` to the headers that the docs name and to all that those include, as paths below
# lockstep/. Only these are installed.
function(lockstep_public_headers result)
  set(waiting ${api_headers} lp/solve.hpp lp/core/separation.hpp graph/adjacency.hpp
              sim/shard/collect.hpp support/exact_sum.hpp)
  set(found "")
  while(waiting)
    list(POP_FRONT waiting header)
    if(NOT header IN_LIST found)
      list(APPEND found ${header})
      file(STRINGS ${LOCKSTEP_INCLUDE_DIR}/lockstep/${header} includes REGEX "^#include \"lockstep/")
      list(TRANSFORM includes REPLACE "^#include \"lockstep/([^\"]+).*" "\\1")
      list(APPEND waiting ${includes})
    endif()
  endwhile()
  set(${result} ${found} PARENT_SCOPE)
endfunction()
