add_custom_target(programs)

foreach(name ingest rt reduce pipeline)
  add_executable(arc-${name} arc_${name}.cpp)
  target_link_libraries(arc-${name} PRIVATE arc_commands)
  set_target_properties(arc-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
                        INSTALL_RPATH_USE_LINK_PATH ON)
  arc_set_warnings(arc-${name})
  add_dependencies(programs arc-${name})
  install(TARGETS arc-${name})
endforeach()
