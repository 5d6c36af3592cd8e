arc_add_tests(LINK arc_manifest)

find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  arc_add_test_run(manifest-reference LABELS docs COMMAND Python3::Interpreter
                   ${PROJECT_SOURCE_DIR}/scripts/manifest_reference.py --check)
endif()
