# Catch2 (v2 or v3) test programs, one per folder of tests/.

find_package(Catch2 REQUIRED)
if(Catch2_VERSION VERSION_LESS 3)
  arc_add_precompiled(tests HEADERS catch2/catch.hpp LINK Catch2::Catch2 OPTIONS -O0 -fPIE)
endif()

# The programs of the tests labelled "unit".
add_custom_target(unit_tests)

# arc_add_tests(LINK deps... [LABELS labels...] [EXCEPT folders...]) builds the current folder NAME
# as test_NAME.
function(arc_add_tests)
  cmake_parse_arguments(ARG "" "" "LINK;LABELS;EXCEPT" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  if(NOT ARG_LABELS)
    set(ARG_LABELS unit)
  endif()
  add_executable(test_${name})
  arc_add_folder_sources(test_${name} ${ARG_EXCEPT})
  # Catch2's header takes longer to compile than most tests do, so all of them share one unit.
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD_MODE BATCH)
  target_include_directories(test_${name} PRIVATE .)
  target_link_libraries(test_${name} PRIVATE arc_support ${ARG_LINK})
  # Catch2's macros are slow to optimise, and the time is spent in the libraries.
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  arc_set_warnings(test_${name})
  arc_use_precompiled(test_${name} tests)
  if(unit IN_LIST ARG_LABELS)
    add_dependencies(unit_tests test_${name})
  endif()
  arc_add_test_run(${name} COMMAND test_${name} "~[shared]~[.]" LABELS ${ARG_LABELS})
endfunction()

# Runs the cases tagged [shared] as a test of their own, which is skipped without ../shared.
function(arc_add_shared_tests)
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  arc_add_test_run(${name}-shared COMMAND test_${name} "[shared]~[.]" LABELS shared ${ARGN})
endfunction()

# A test whose exit status 77 means "skipped". RANKS starts it under mpirun.
function(arc_add_test_run name)
  cmake_parse_arguments(ARG "" "RANKS" "COMMAND;LABELS" ${ARGN})
  if(ARG_RANKS)
    list(POP_FRONT ARG_COMMAND target)
    set(ARG_COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ARG_RANKS}
                    $<TARGET_FILE:${target}> ${ARG_COMMAND})
  endif()
  add_test(NAME ${name} COMMAND ${ARG_COMMAND})
  set(environment OMP_WAIT_POLICY=passive OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
      OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
      OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS "${ARG_LABELS}"
                       ENVIRONMENT "${environment}" TIMEOUT 1200)
endfunction()
