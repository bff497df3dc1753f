# What find_package(lockstep) reads. The libraries are static, so a program links all that they use.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/lockstep-targets.cmake)
