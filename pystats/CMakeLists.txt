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

# One build serves every Python from 3.10 on, except free-threaded ones, which have no stable ABI.
find_package(Python REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -c "import sysconfig; print(sysconfig.get_config_var('Py_GIL_DISABLED'))"
  OUTPUT_VARIABLE free_threaded OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
if(free_threaded STREQUAL "1")
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  set(abi WITH_SOABI)
else()
  find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)
  set(abi USE_SABI 3.10 WITH_SOABI)
endif()

file(GLOB_RECURSE headers CONFIGURE_DEPENDS "${root}/libkernels/include/libkernels/*.h")
add_custom_command(
  OUTPUT _native.c
  COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/binding/generate.py"
          "${root}/libkernels/include/libkernels" _native.c
  DEPENDS ${headers} binding/generate.py binding/glue.h)
Python_add_library(_native MODULE ${abi} _native.c binding/glue.c)
target_include_directories(_native PRIVATE binding)
Python_add_library(_quick MODULE ${abi} binding/quick.c binding/feed.c)
foreach(module _native _quick)
  target_link_libraries(${module} PRIVATE libkernels::kernels)
  set_target_properties(${module} PROPERTIES INSTALL_RPATH "${origin}/lib")
endforeach()
set_target_properties(polars_plugin PROPERTIES INSTALL_RPATH "${origin}")

install(TARGETS _native _quick DESTINATION pystats)
install(TARGETS kernels polars_plugin DESTINATION pystats/lib)
if(WIN32) # Windows has no RPATH, and looks beside the module.
  install(TARGETS kernels RUNTIME DESTINATION pystats ARCHIVE DESTINATION pystats/lib)
endif()
install(DIRECTORY "${root}/libkernels/include" DESTINATION pystats)
