# Precompiled headers. Most units spend over a second on the same few outside headers, so GCC's
# unity builds for release read these once for each set of flags.

set(arc_common_headers algorithm array chrono cmath cstring fstream functional map memory numbers
    numeric optional set span sstream string vector fmt/format.h fmt/ranges.h)

# arc_add_precompiled(NAME [HEADERS more...] [LINK targets...] [OPTIONS flags...])
function(arc_add_precompiled name)
  cmake_parse_arguments(ARG "" "" "HEADERS;LINK;OPTIONS" ${ARGN})
  if(NOT (CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU"
          AND CMAKE_BUILD_TYPE STREQUAL "Release") OR CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  set(owner arc_precompiled_${name})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
  add_library(${owner} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
  set(headers ${arc_common_headers} ${ARG_HEADERS})
  list(TRANSFORM headers REPLACE "(.+)" "<\\1>")
  target_precompile_headers(${owner} PRIVATE ${headers})
  target_link_libraries(${owner} PUBLIC fmt::fmt OpenMP::OpenMP_CXX ${ARG_LINK})
  target_compile_options(${owner} PRIVATE ${ARG_OPTIONS})
  set_target_properties(${owner} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  arc_set_warnings(${owner})
  if(-fPIE IN_LIST ARG_OPTIONS)
    set_target_properties(${owner} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  endif()
endfunction()

function(arc_use_precompiled target name)
  if(TARGET arc_precompiled_${name})
    target_precompile_headers(${target} REUSE_FROM arc_precompiled_${name})
    get_target_property(libraries arc_precompiled_${name} INTERFACE_LINK_LIBRARIES)
    target_link_libraries(${target} PRIVATE ${libraries})
    # A unit with other flags reads the headers as text, which only costs time.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-error=invalid-pch>)
  endif()
endfunction()

arc_add_precompiled(optimised)
arc_add_precompiled(cold HEADERS boost/filesystem/operations.hpp nlohmann/json.hpp
                    LINK Boost::filesystem nlohmann_json::nlohmann_json OPTIONS -O1)
