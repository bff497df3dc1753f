cmake_minimum_required(VERSION 3.22)
project(my_experiments LANGUAGES CXX)

find_package(lockstep 0.1 REQUIRED)

add_executable(colouring colouring.cpp)
target_link_libraries(colouring PRIVATE lockstep::cli)

add_executable(dominating_set dominating_set.cpp)
target_link_libraries(dominating_set PRIVATE lockstep::cli)

add_executable(backbone backbone.cpp)
target_link_libraries(backbone PRIVATE lockstep::algorithms)

add_executable(study study.cpp)
target_link_libraries(study PRIVATE lockstep::algorithms)
