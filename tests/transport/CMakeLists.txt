find_package(PkgConfig REQUIRED)
pkg_check_modules(healpix REQUIRED IMPORTED_TARGET healpix_cxx)
arc_add_tests(LINK arc_solver_support arc_cpu arc_cuda PkgConfig::healpix)

# A function that two instruction sets both define could run on a processor that has only one.
foreach(name avx2 avx512)
  if(TARGET arc_cpu_${name} AND CMAKE_BUILD_TYPE STREQUAL "Release")
    arc_add_test_run(transport-${name}-symbols LABELS build COMMAND sh -c
      "${CMAKE_NM} -C --defined-only '$<TARGET_OBJECTS:arc_cpu_${name}>' > ${name}.symbols && ! grep ' [WT] ' ${name}.symbols | grep -v ::N_AVX")
  endif()
endforeach()
