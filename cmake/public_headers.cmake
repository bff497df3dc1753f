# The headers of api/ are included as "lockstep/NAME.hpp".
file(GLOB api_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/api api/*.hpp)
foreach(header IN LISTS api_headers)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/api/${header} ${LOCKSTEP_INCLUDE_DIR}/lockstep/${header}
       SYMBOLIC)
endforeach()

# A released header that has moved is written here again, as an include of its new place.
set(table ${CMAKE_CURRENT_LIST_DIR}/moved_headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} moves REGEX "^[^#]")
foreach(move IN LISTS moves)
  separate_arguments(places UNIX_COMMAND "${move}")
  list(POP_FRONT places released)
  list(TRANSFORM places REPLACE "(.+)" "#include \"lockstep/\\1\"\n")
  string(JOIN "" includes ${places})
  file(CONFIGURE OUTPUT ${LOCKSTEP_FORWARDING_DIR}/lockstep/${released}
       CONTENT "#pragma once\n\n${includes}")
endforeach()
