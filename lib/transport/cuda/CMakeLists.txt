set(ARC_CUDA AUTO CACHE STRING "CUDA back ends: AUTO, ON, OFF, or HOST for cuda-host alone")
set_property(CACHE ARC_CUDA PROPERTY STRINGS AUTO ON OFF HOST)
set(ARC_CUDA_ARCHITECTURES 75 80 90 CACHE STRING "Compute capabilities to compile machine code for")
set(ARC_NVCC_FLAGS "" CACHE STRING "More flags for nvcc, such as --resource-usage")

arc_add_layer(PUBLIC arc_transport EXCEPT device)

if(ARC_CUDA STREQUAL "AUTO")
  find_package(CUDAToolkit 12 QUIET)
elseif(ARC_CUDA)
  find_package(CUDAToolkit 12 REQUIRED)
endif()
if(NOT ARC_CUDA OR NOT CUDAToolkit_FOUND)
  message(STATUS "ARC: building without CUDA")
  return()
endif()

# The same sources twice: by the host's compiler for OpenMP threads, and by nvcc.
set(units gpu_device chemistry)
list(TRANSFORM units REPLACE ".+" "device/\\0_on_host.cpp" OUTPUT_VARIABLE host_sources)
add_library(arc_cuda_host OBJECT ${host_sources})
set_target_properties(arc_cuda_host PROPERTIES UNITY_BUILD OFF)
target_include_directories(arc_cuda_host PRIVATE ${PROJECT_BINARY_DIR}/layers/cuda)
target_compile_options(arc_cuda_host PRIVATE $<$<CONFIG:Dev>:-O2>)
target_link_libraries(arc_cuda_host PRIVATE arc_transport)
arc_set_warnings(arc_cuda_host)
target_sources(arc_cuda PRIVATE $<TARGET_OBJECTS:arc_cuda_host>)
target_compile_definitions(arc_cuda PRIVATE ARC_HAS_CUDA_HOST)
if(ARC_CUDA STREQUAL "HOST")
  return()
endif()

# nvcc is called directly because CMake before 3.25.2 cannot ask it for C++20.
# The tests read the PTX out of the objects, so it is not compressed.
set(flags -std=c++20 -O3 --fmad=false --ftz=true --expt-relaxed-constexpr --no-compress
          -Xcompiler=-fPIC)
# The oldest architecture's PTX gives the machine code of all. A GPU that is not listed compiles it
# when it starts.
list(SORT ARC_CUDA_ARCHITECTURES COMPARE NATURAL)
list(GET ARC_CUDA_ARCHITECTURES 0 oldest)
list(TRANSFORM ARC_CUDA_ARCHITECTURES PREPEND sm_ OUTPUT_VARIABLE codes)
list(JOIN codes , codes)
list(APPEND flags -arch=compute_${oldest} -code=${codes},compute_${oldest})
if(ARC_WARNINGS_AS_ERRORS)
  list(APPEND flags -Werror=all-warnings)
endif()
foreach(unit IN LISTS units)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/device/${unit}.cu)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/${unit}.o)
  add_custom_command(OUTPUT ${object}
    COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} ${CUDAToolkit_NVCC_EXECUTABLE} ${flags} ${ARC_NVCC_FLAGS}
            -MD -MF ${object}.d -c ${source} -o ${object}
            "-I$<JOIN:$<TARGET_PROPERTY:arc_cuda,INCLUDE_DIRECTORIES>,;-I>"
    DEPENDS ${source} DEPFILE ${object}.d COMMAND_EXPAND_LISTS VERBATIM
    COMMENT "Compiling ${unit}.cu for compute capabilities ${ARC_CUDA_ARCHITECTURES}")
  target_sources(arc_cuda PRIVATE ${object})
endforeach()
# The static runtime loads the driver only when asked for a device, so programs run without one.
target_link_libraries(arc_cuda PRIVATE CUDA::cudart_static)
target_compile_definitions(arc_cuda PRIVATE ARC_HAS_CUDA)
