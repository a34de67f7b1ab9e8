cmake_minimum_required(VERSION 3.20)
project(libkernels VERSION 0.1.0 LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" built_alone)
option(LK_BUILD_TESTS "Build the C tests" ${built_alone})
option(LK_SIMD "Build the vector kernels, and not only the scalar ones" ON)
option(LK_WERROR "Treat warnings as errors" OFF)
set(LK_SIMDE_DIR "" CACHE PATH "For tests: emulate AVX-512 with the SIMDe headers in this folder")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

# What all of our own C is compiled with. Contraction is off so that the source says where a
# multiply and an add are fused, which the error bounds rely on.
add_library(lk_flags INTERFACE)
target_compile_options(lk_flags INTERFACE
  -ffp-contract=off -fno-math-errno
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wvla
  -Wno-missing-field-initializers $<$<BOOL:${LK_WERROR}>:-Werror>)

# Constants are enums here, and recent clang objects to arithmetic on them.
target_compile_options(lk_flags INTERFACE
  "$<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-enum-float-conversion;-Wno-enum-enum-conversion>")

add_library(lk_internal INTERFACE)
target_include_directories(lk_internal INTERFACE include src)
target_compile_definitions(lk_internal INTERFACE
  LK_BUILDING LK_VERSION="${PROJECT_VERSION}" $<$<PLATFORM_ID:Linux>:_GNU_SOURCE>)
target_link_libraries(lk_internal INTERFACE lk_flags)

set(isas scalar)
if(LK_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  list(APPEND isas avx2 avx512)
  target_compile_definitions(lk_internal INTERFACE LK_HAVE_X86)
elseif(LK_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  list(APPEND isas neon)
  target_compile_definitions(lk_internal INTERFACE LK_HAVE_NEON)
endif()
set(flags_avx2 -mavx2 -mfma -mpopcnt)
set(flags_avx512 ${flags_avx2} -mavx512f -mavx512dq)
if(LK_SIMDE_DIR)
  list(APPEND isas avx512)
  list(REMOVE_DUPLICATES isas)
  set(flags_avx512 -Wno-psabi -O1 -DLK_QUICK_BUILD)
  target_compile_definitions(lk_internal INTERFACE LK_EMULATE_AVX512)
  target_include_directories(lk_internal SYSTEM INTERFACE "${LK_SIMDE_DIR}" tests/emulation)
endif()

# A file named *_simd.c is compiled once for each instruction set, and only those objects get its
# flags.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS src/*_simd.c)
list(REMOVE_ITEM sources ${kernels})
add_library(lk_plain OBJECT ${sources})
target_link_libraries(lk_plain PRIVATE lk_internal)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  # gcc clears and copies structs with `rep` instructions, whose slow start dominates a small call.
  target_compile_options(lk_plain PRIVATE -mstringop-strategy=libcall)
endif()
set(objects $<TARGET_OBJECTS:lk_plain>)
foreach(isa IN LISTS isas)
  string(TOUPPER ${isa} upper)
  add_library(lk_${isa} OBJECT ${kernels})
  target_link_libraries(lk_${isa} PRIVATE lk_internal)
  target_compile_definitions(lk_${isa} PRIVATE LK_TARGET_${upper})
  target_compile_options(lk_${isa} PRIVATE ${flags_${isa}})
  list(APPEND objects $<TARGET_OBJECTS:lk_${isa}>)
endforeach()

add_library(kernels SHARED ${objects})
add_library(kernels_static STATIC ${objects})
target_compile_definitions(kernels_static INTERFACE LK_STATIC)
foreach(library kernels kernels_static)
  add_library(libkernels::${library} ALIAS ${library})
  set_target_properties(${library} PROPERTIES OUTPUT_NAME kernels)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${CMAKE_THREAD_LIBS_INIT} $<$<BOOL:${UNIX}>:m>)
endforeach()

# A wheel cannot hold the links that a versioned name needs, and installs the library itself.
if(built_alone)
  include(cmake/install.cmake)
endif()

if(LK_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
