# One CMake target per folder.

function(arc_set_warnings target)
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wshadow
                         -Wno-missing-field-initializers>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 sees an overlap in "text" + std::string that is not there (its bug 105329).
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    # "omp simd" is a hint, which cannot be followed under the sanitizers.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-pass-failed>)
  endif()
  if(ARC_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Werror>)
  endif()
endfunction()

# Gives a target the sources of the current folder, and of the folders below it that are no layer of
# their own and are not listed. A unity build compiles each folder as one unit.
function(arc_add_folder_sources target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(source IN LISTS sources)
    get_filename_component(folder ./${source} DIRECTORY)
    string(REGEX MATCH "^[^/]+" top ${source})
    if(top IN_LIST ARGN OR EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${top}/CMakeLists.txt)
      continue()
    endif()
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    target_sources(${target} PRIVATE ${source})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# arc_add_layer([PUBLIC deps...] [PRIVATE deps...] [EXCEPT folders...] [HOT | COLD | IDLE])
# builds the current folder NAME as the library arc_NAME. Its headers are included as
# "NAME/file.hpp" through a link that only its dependents can see, so an include against the grain
# does not compile. HOT code is optimised in every build type. To compile sooner, a release
# optimises COLD code lightly, and IDLE code not at all.
function(arc_add_layer)
  cmake_parse_arguments(ARG "HOT;COLD;IDLE" "" "PUBLIC;PRIVATE;EXCEPT" ${ARGN})
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)

  add_library(arc_${name} STATIC)
  arc_add_folder_sources(arc_${name} ${ARG_EXCEPT})
  target_include_directories(arc_${name} PUBLIC $<BUILD_INTERFACE:${view}>)
  target_link_libraries(arc_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  if(ARG_HOT)
    target_compile_options(arc_${name} PRIVATE $<$<CONFIG:Dev>:-O2> $<$<CONFIG:Sanitize>:-O1>)
  endif()
  arc_set_warnings(arc_${name})
  if(ARG_IDLE)
    target_compile_options(arc_${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  elseif(ARG_COLD)
    target_compile_options(arc_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    arc_use_precompiled(arc_${name} cold)
  else()
    arc_use_precompiled(arc_${name} optimised)
  endif()
endfunction()

# Adds every folder directly under `parent` that has a CMakeLists.txt.
function(arc_add_subfolders parent)
  file(GLOB lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${parent}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
