arc_add_tests(LINK arc_parallel EXCEPT program)
arc_add_test_run(parallel-3-ranks RANKS 3 COMMAND test_parallel "[ranks]" LABELS mpi)

add_executable(failing_ranks program/failing_ranks.cpp)
target_link_libraries(failing_ranks PRIVATE arc_parallel)
arc_set_warnings(failing_ranks)
add_dependencies(test_parallel failing_ranks)
target_compile_definitions(test_parallel PRIVATE ARC_FAILING_RANKS="$<TARGET_FILE:failing_ranks>")
arc_add_test_run(parallel-failures COMMAND test_parallel "[failures]" LABELS mpi)

# The same program as a build without MPI makes it.
file(GLOB no_mpi CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/parallel/no_mpi/*.cpp)
add_executable(without_mpi program/failing_ranks.cpp ${no_mpi})
target_include_directories(without_mpi PRIVATE ${PROJECT_BINARY_DIR}/layers/parallel)
target_link_libraries(without_mpi PRIVATE arc_core)
arc_set_warnings(without_mpi)
add_dependencies(test_parallel without_mpi)
target_compile_definitions(test_parallel PRIVATE ARC_WITHOUT_MPI="$<TARGET_FILE:without_mpi>")
