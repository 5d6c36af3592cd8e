# A stand-in for the CUDA runtime, which runs the code that nvcc made without a GPU: see docs/gpu.md.
#   ptx/           reads PTX
#   machine/       memory, threads, and PTX decoded for them
#   instructions/  what each instruction does
#   runtime/       the runtime's entry points, and what they count
#   checks/        the tests

get_target_property(definitions arc_cuda COMPILE_DEFINITIONS)
if(NOT ARC_HAS_CUDA IN_LIST definitions)
  arc_add_test_run(cuda_stand_in LABELS cuda COMMAND sh -c "echo 'skipped: no nvcc' && exit 77")
  return()
endif()
find_package(CUDAToolkit 12 REQUIRED)

# Its objects come before every library in a link, so nothing is taken from the real runtime. If the
# back end makes a call that is missing here, the linker reports all the others as defined twice.
add_library(arc_cuda_stand_in OBJECT)
arc_add_folder_sources(arc_cuda_stand_in checks)
target_include_directories(arc_cuda_stand_in PUBLIC ..)
target_include_directories(arc_cuda_stand_in SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(arc_cuda_stand_in PUBLIC arc_core PRIVATE Boost::boost)
target_compile_options(arc_cuda_stand_in PRIVATE -O2 -ffp-contract=off -frounding-math)
arc_set_warnings(arc_cuda_stand_in)

add_executable(arc-rt-stand-in ${PROJECT_SOURCE_DIR}/apps/arc_rt.cpp)
target_link_libraries(arc-rt-stand-in PRIVATE arc_cuda_stand_in arc_commands)
set_target_properties(arc-rt-stand-in PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

arc_add_tests(LINK arc_cuda_stand_in arc_solver_support arc_cuda LABELS cuda
              EXCEPT ptx machine instructions runtime)
add_dependencies(test_cuda_stand_in arc-rt-stand-in programs)
arc_add_test_run(cuda_stand_in-ranks RANKS 2 COMMAND test_cuda_stand_in "[ranks]" LABELS cuda mpi)
arc_add_test_run(cuda_stand_in-program COMMAND test_cuda_stand_in "[program]" LABELS cuda mpi)
set_property(TEST cuda_stand_in-ranks APPEND PROPERTY ENVIRONMENT OMP_NUM_THREADS=1)
# An MPI that knows CUDA would be given the stand-in's addresses.
set_property(TEST cuda_stand_in-ranks cuda_stand_in-program APPEND PROPERTY ENVIRONMENT
             ARC_CUDA_AWARE_MPI=off)
