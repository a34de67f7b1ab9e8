# Each test_*.c is a program that runs its cases on every instruction set of the machine.
file(GLOB tests CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS tests)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE kernels_static lk_internal)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
