# The examples, built against an installed libkernels as any other project would be.
cmake_minimum_required(VERSION 3.20)
project(libkernels_examples LANGUAGES C CXX)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)

find_package(libkernels 0.1 REQUIRED)

add_executable(rolling rolling.c)
target_link_libraries(rolling PRIVATE libkernels::kernels_static)

add_executable(ticks ticks.c)
target_link_libraries(ticks PRIVATE libkernels::kernels)

add_executable(arrow arrow.cpp)
target_link_libraries(arrow PRIVATE libkernels::kernels)
