# The installed library. It is shared and exports only arc/arc.hpp, so its users need no other
# package, and nothing else of ARC becomes a promise.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(arc_coupling SHARED solver.cpp)
add_library(ARC::arc ALIAS arc_coupling)
target_include_directories(arc_coupling PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(arc_coupling PUBLIC cxx_std_17)
target_link_libraries(arc_coupling PRIVATE arc_evolve)
target_link_options(arc_coupling PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(arc_coupling PROPERTIES OUTPUT_NAME arc-transfer EXPORT_NAME arc
                      VERSION ${PROJECT_VERSION} SOVERSION 0 CXX_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON)
arc_set_warnings(arc_coupling)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ARC)
write_basic_package_version_file(ARCConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS arc_coupling EXPORT ARC)
install(EXPORT ARC NAMESPACE ARC:: FILE ARCConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ARCConfigVersion.cmake DESTINATION ${package_dir})
install(FILES arc/arc.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/arc)
