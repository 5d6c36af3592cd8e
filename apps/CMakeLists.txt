add_custom_target(programs)
# All that `cmake --install` needs.
add_custom_target(installed)
add_dependencies(installed programs arc_coupling)

if(SKBUILD)
  # In a wheel the four programs share one copy of the code.
  add_library(arc_programs SHARED $<TARGET_OBJECTS:arc_commands>)
  target_link_libraries(arc_programs PRIVATE arc_commands)
  target_include_directories(arc_programs INTERFACE ${PROJECT_BINARY_DIR}/layers/commands)
  target_link_options(arc_programs PRIVATE
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/programs.map)
  set_target_properties(arc_programs PROPERTIES OUTPUT_NAME arc-programs LINKER_LANGUAGE CXX)
else()
  add_library(arc_programs ALIAS arc_commands)
endif()

foreach(name ingest rt reduce pipeline)
  add_executable(arc-${name} arc_${name}.cpp)
  target_link_libraries(arc-${name} PRIVATE arc_programs)
  set_target_properties(arc-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  arc_set_warnings(arc-${name})
  add_dependencies(programs arc-${name})
  install(TARGETS arc-${name})
endforeach()

# The examples are beside the built programs as they are beside installed ones.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/arc)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/share/arc/examples SYMBOLIC)
