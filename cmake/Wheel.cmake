# What a wheel holds besides the package's Python files.

set(programs arc-ingest arc-rt arc-reduce arc-pipeline)
set_target_properties(${programs} PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
# A wheel cannot hold links, so a library with a version would be there three times.
set_property(TARGET arc_coupling PROPERTY VERSION)
set_property(TARGET arc_coupling PROPERTY SOVERSION)

install(TARGETS ${programs} DESTINATION arcrt/bin COMPONENT wheel)
install(TARGETS arc_programs arc_coupling DESTINATION arcrt/lib COMPONENT wheel)
if(TARGET arcrt_core)
  install(TARGETS arcrt_core DESTINATION arcrt COMPONENT wheel)
endif()
install(FILES ${PROJECT_SOURCE_DIR}/python/_arcrt_launcher.py DESTINATION . COMPONENT wheel)
arc_install_data(${SKBUILD_DATA_DIR}/share/arc COMPONENT wheel)
