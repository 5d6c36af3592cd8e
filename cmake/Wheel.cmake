# What a wheel holds besides the package's Python files.

set(programs arc-ingest arc-rt arc-reduce arc-pipeline)
set_target_properties(${programs} PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
# A wheel cannot hold links, so a library with a version would be there three times.
set_property(TARGET arc_coupling PROPERTY VERSION)
set_property(TARGET arc_coupling PROPERTY SOVERSION)

add_library(arc_older_hypot OBJECT ${PROJECT_SOURCE_DIR}/apps/older_hypot.c)
set_target_properties(arc_older_hypot PROPERTIES C_VISIBILITY_PRESET hidden)
foreach(library arc_programs arc_coupling)
  target_sources(${library} PRIVATE $<TARGET_OBJECTS:arc_older_hypot>)
  target_link_options(${library} PRIVATE LINKER:--wrap=hypot)
endforeach()

install(TARGETS ${programs} DESTINATION arcrt/bin COMPONENT wheel)
install(TARGETS arc_programs arc_coupling DESTINATION arcrt/lib COMPONENT wheel)
if(TARGET arcrt_core)
  install(TARGETS arcrt_core DESTINATION arcrt COMPONENT wheel)
endif()
install(FILES ${PROJECT_SOURCE_DIR}/python/_arcrt_launcher.py DESTINATION . COMPONENT wheel)
arc_install_data(${SKBUILD_DATA_DIR}/share/arc COMPONENT wheel)

# The notices of the libraries that are linked in, or that auditwheel copies in. Debian's notices
# point to its common licences.
set(common /usr/share/common-licenses)
list(APPEND arc_licences libgomp=/usr/share/doc/libgomp1/copyright
     libgomp=/usr/share/licenses/libgcc/COPYING.RUNTIME GPL-3=/usr/share/licenses/libgcc/COPYING3
     GPL-3=${common}/GPL-3 Apache-2.0=${common}/Apache-2.0)
file(GLOB notice ${nanobind_DIR}/../../nanobind-*.dist-info/licenses/LICENSE)
list(APPEND arc_licences nanobind=${notice})
foreach(entry IN LISTS arc_licences)
  string(REGEX MATCH "^([^=]+)=(.*)" entry "${entry}")
  if(EXISTS "${CMAKE_MATCH_2}")
    file(REAL_PATH ${CMAKE_MATCH_2} notice)
    install(FILES ${notice} RENAME ${CMAKE_MATCH_1}.txt
            DESTINATION ${SKBUILD_METADATA_DIR}/licenses COMPONENT wheel)
  endif()
endforeach()
