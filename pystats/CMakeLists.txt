# The wheel: libkernels with its headers, the extension modules, and the Polars plugin.
cmake_minimum_required(VERSION 3.26)
project(pystats LANGUAGES C)

set(root "${PROJECT_SOURCE_DIR}/..")
if(APPLE)
  set(origin "@loader_path")
else()
  set(origin "$ORIGIN")
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # RPATH is searched before LD_LIBRARY_PATH, which may hold another libkernels. RUNPATH is not.
  add_link_options("LINKER:--disable-new-dtags")
endif()
set(CMAKE_C_VISIBILITY_PRESET hidden)

add_subdirectory("${root}/libkernels" libkernels EXCLUDE_FROM_ALL)
add_subdirectory("${root}/polars_plugin" polars_plugin)

find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS "${root}/libkernels/include/libkernels/*.h")
add_custom_command(
  OUTPUT _native.c
  COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/binding/generate.py"
          "${root}/libkernels/include/libkernels" _native.c
  DEPENDS ${headers} binding/generate.py binding/glue.h)
Python_add_library(_native MODULE USE_SABI 3.10 WITH_SOABI _native.c binding/glue.c)
target_include_directories(_native PRIVATE binding)
Python_add_library(_quick MODULE USE_SABI 3.10 WITH_SOABI binding/quick.c binding/feed.c)
foreach(module _native _quick)
  target_link_libraries(${module} PRIVATE libkernels::kernels)
  set_target_properties(${module} PROPERTIES INSTALL_RPATH "${origin}/lib")
endforeach()
set_target_properties(polars_plugin PROPERTIES INSTALL_RPATH "${origin}")

install(TARGETS _native _quick DESTINATION pystats)
install(TARGETS kernels polars_plugin DESTINATION pystats/lib)
install(DIRECTORY "${root}/libkernels/include" DESTINATION pystats)
