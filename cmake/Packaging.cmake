# What `cmake --install` adds to the programs, and the Debian package.

function(arc_install_data destination)
  set(folders schemas examples docs pipeline/workflows)
  list(TRANSFORM folders PREPEND ${PROJECT_SOURCE_DIR}/)
  install(DIRECTORY ${folders} DESTINATION ${destination} ${ARGN}
          USE_SOURCE_PERMISSIONS
          REGEX "/examples/[^/]+/(.*/)?run[^/.]*(/|$)" EXCLUDE
          PATTERN "__pycache__" EXCLUDE
          PATTERN ".ipynb_checkpoints" EXCLUDE
          PATTERN ".snakemake" EXCLUDE)
  install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${destination} ${ARGN})
endfunction()

arc_install_data(${CMAKE_INSTALL_DATADIR}/arc)

# Debian already has an archiver named arc.
set(CPACK_PACKAGE_NAME arc-reionization)
set(CPACK_PACKAGE_CONTACT "The ARC developers")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Adaptive ray tracing with hydrogen and helium chemistry, on threads, MPI ranks and GPUs.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuplot-nox)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "snakemake, cwltool")
include(CPack)
