add_library(polars_plugin MODULE interrupt.c plugin.c request.c)
set_target_properties(polars_plugin PROPERTIES PREFIX "" SUFFIX ".so" C_STANDARD 11 C_EXTENSIONS OFF)
target_link_libraries(polars_plugin PRIVATE libkernels::kernels lk_flags)
target_compile_definitions(polars_plugin PRIVATE _XOPEN_SOURCE=700)
