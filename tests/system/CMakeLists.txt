# The programs, as a user runs them.
arc_add_tests(LINK arc_checkpoint LABELS system)
add_dependencies(test_system programs)

arc_add_test_run(system-kills LABELS system COMMAND test_system "[kills]")
arc_add_test_run(system-disks LABELS system COMMAND
                 ${CMAKE_CURRENT_SOURCE_DIR}/with_own_mounts.sh $<TARGET_FILE:test_system> "[disks]")
foreach(name install package)
  arc_add_test_run(${name} LABELS system COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh
                   ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES RESOURCE_LOCK install)
endforeach()
