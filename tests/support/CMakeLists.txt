arc_add_layer(IDLE PUBLIC arc_io Catch2::Catch2)
target_compile_definitions(arc_support PRIVATE ARC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           ARC_BINARY_DIR="${PROJECT_BINARY_DIR}"
                           ARC_MPIEXEC="${MPIEXEC_EXECUTABLE}")
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# worst.hpp needs no library, so the solver's support code and the benchmarks include it too.
target_include_directories(arc_solver_support PUBLIC ${PROJECT_BINARY_DIR}/layers/support)
