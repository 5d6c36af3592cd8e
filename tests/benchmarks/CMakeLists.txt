file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(benchmark_transfer ${sources})
target_link_libraries(benchmark_transfer PRIVATE arc_solver_support arc_cpu)
target_compile_options(benchmark_transfer PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(benchmark_transfer PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
arc_set_warnings(benchmark_transfer)
