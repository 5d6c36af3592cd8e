add_executable(benchmark_ingest benchmark_ingest.cpp)
target_link_libraries(benchmark_ingest PRIVATE arc_ingest)
set_target_properties(benchmark_ingest PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
arc_set_warnings(benchmark_ingest)
