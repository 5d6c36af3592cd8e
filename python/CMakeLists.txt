# The package arcrt. pip installs the component "wheel". Any other build leaves the package in
# BUILD/python, ready to import.

find_package(Python 3.10 COMPONENTS Interpreter Development.Module
             OPTIONAL_COMPONENTS ${SKBUILD_SABI_COMPONENT})
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python 3.10 or later was not found with its header, Python.h. Install "
          "python3-dev, or use a Python from a cluster's module or from conda, which has it.")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "ARC_BUILD_PYTHON needs nanobind, which ${Python_EXECUTABLE} lacks. Install "
          "it with pip, or name a Python that has it with -DPython_EXECUTABLE=PATH.")
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/arcrt)
add_custom_target(python_package)
add_dependencies(python_package programs)

file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(arcrt_core STABLE_ABI NB_SUPPRESS_WARNINGS ${bindings}
                    ${PROJECT_SOURCE_DIR}/lib/report/observations.cpp)
target_include_directories(arcrt_core PRIVATE ${PROJECT_SOURCE_DIR}/lib)
get_target_property(nanobind_library arcrt_core LINK_LIBRARIES)
set_target_properties(${nanobind_library} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(arcrt_core PRIVATE arc_coupling)
target_compile_definitions(arcrt_core PRIVATE ARC_VERSION="${PROJECT_VERSION}")
set_target_properties(arcrt_core PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      INSTALL_RPATH $ORIGIN/lib)
arc_set_warnings(arcrt_core)
add_dependencies(python_package arcrt_core)

if(SKBUILD)
  include(${PROJECT_SOURCE_DIR}/cmake/Wheel.cmake)
else()
  file(MAKE_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/arcrt arcrt/*)
  list(REMOVE_ITEM modules __pycache__)
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/arcrt/${module} ${package}/${module} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/bin ${package}/bin SYMBOLIC)
  set(data ${CMAKE_CURRENT_BINARY_DIR}/share/arc)
  file(MAKE_DIRECTORY ${data})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples ${data}/examples SYMBOLIC)
endif()
