# How each outside library is built when it is fetched. arc_fetch_NAME defines the target that
# Dependencies.cmake looked for, as a static library, and sets `fetched_licence`.

include_guard()
include(${CMAKE_CURRENT_LIST_DIR}/Download.cmake)

# arc_add_fetched(TARGET INCLUDE folder LICENCE file [SOURCES files...] [DEFINE macros...]), with
# paths below `source`. The small libraries are compiled here, since their own build files
# disagree about CMake's version, and add tests, tools and network drivers.
macro(arc_add_fetched target)
  cmake_parse_arguments(ARG "" "INCLUDE;LICENCE" "SOURCES;DEFINE" ${ARGN})
  string(REGEX REPLACE ".*::" "fetched_" library ${target})
  if(ARG_SOURCES)
    list(TRANSFORM ARG_SOURCES PREPEND ${source}/)
    add_library(${library} STATIC EXCLUDE_FROM_ALL ${ARG_SOURCES})
    target_include_directories(${library} SYSTEM PUBLIC ${source}/${ARG_INCLUDE})
    target_compile_definitions(${library} PRIVATE ${ARG_DEFINE})
    target_compile_options(${library} PRIVATE -w -O2)
    set_target_properties(${library} PROPERTIES C_STANDARD 11 UNITY_BUILD OFF
                          EXPORT_COMPILE_COMMANDS OFF)
  else()
    add_library(${library} INTERFACE)
    target_include_directories(${library} SYSTEM INTERFACE ${source}/${ARG_INCLUDE})
  endif()
  add_library(${target} ALIAS ${library})
  set(fetched_licence ${source}/${ARG_LICENCE} PARENT_SCOPE)
endmacro()

function(arc_fetch_zlib)
  arc_download(zlib z/zlib/zlib_1.3.dfsg+really1.3.1.orig.tar.gz
               60dd315c07f616887caa029408308a018ace66e3d142726a97db164b3b8f69fb)
  file(GLOB files RELATIVE ${source} ${source}/*.c)
  arc_add_fetched(ZLIB::ZLIB INCLUDE . LICENCE LICENSE SOURCES ${files} DEFINE HAVE_UNISTD_H)
  set(ZLIB_INCLUDE_DIRS ${source} PARENT_SCOPE)
endfunction()

# Serial, with gzip compression. Its own build has to probe the machine.
function(arc_fetch_hdf5)
  arc_download(hdf5 h/hdf5/hdf5_1.14.5+repack.orig.tar.gz
               71cdb04c151ef4e8a7f88907adfc4f3b75afd44e96fbd55775e1c9d7c4e7c112)
  set(binary ${PROJECT_BINARY_DIR}/fetched/hdf5-build)
  set(off BUILD_SHARED_LIBS BUILD_TESTING HDF5_BUILD_TOOLS HDF5_BUILD_UTILS HDF5_BUILD_EXAMPLES
      HDF5_BUILD_HL_LIB HDF5_ENABLE_SZIP_SUPPORT HDF5_ENABLE_EMBEDDED_LIBINFO
      HDF5_ENABLE_ALL_WARNINGS HDF5_ENABLE_NONSTANDARD_FEATURE_FLOAT16)
  list(TRANSFORM off REPLACE "(.+)" "-D\\1=OFF")
  list(GET ZLIB_INCLUDE_DIRS 0 zlib_headers)
  include(ExternalProject)
  ExternalProject_Add(fetched_hdf5_build SOURCE_DIR ${source} BINARY_DIR ${binary}
    PREFIX ${binary}-steps EXCLUDE_FROM_ALL ON
    CMAKE_ARGS ${off} -DCMAKE_BUILD_TYPE=Release "-DCMAKE_C_FLAGS_RELEASE=-O1 -DNDEBUG"
               -DCMAKE_C_COMPILER=${CMAKE_C_COMPILER} -DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}
               -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DHDF5_DISABLE_COMPILER_WARNINGS=ON
               -DCMAKE_INSTALL_PREFIX=<INSTALL_DIR>
               -DH5_ZLIB_HEADER=zlib.h -DH5_ZLIB_INCLUDE_DIRS=${zlib_headers}
    INSTALL_COMMAND "" BUILD_BYPRODUCTS ${binary}/bin/libhdf5.a
    LOG_CONFIGURE ON LOG_BUILD ON LOG_OUTPUT_ON_FAILURE ON)
  file(MAKE_DIRECTORY ${binary}/src)
  arc_add_fetched(outside::hdf5 INCLUDE src LICENCE COPYING)
  target_include_directories(fetched_hdf5 SYSTEM INTERFACE ${binary}/src
                             ${source}/src/H5FDsubfiling)
  target_link_libraries(fetched_hdf5 INTERFACE ${binary}/bin/libhdf5.a ZLIB::ZLIB ${CMAKE_DL_LIBS})
  add_dependencies(fetched_hdf5 fetched_hdf5_build)
  set(fetched_licence "${source}/COPYING;hdf5-lbnl=${source}/COPYING_LBNL_HDF5" PARENT_SCOPE)
endfunction()

function(arc_fetch_cfitsio)
  arc_download(cfitsio c/cfitsio/cfitsio_4.2.0.orig.tar.gz
               eba53d1b3f6e345632bb09a7b752ec7ced3d63ec5153a848380f3880c5d61889
               UPSTREAM https://heasarc.gsfc.nasa.gov/FTP/software/fitsio/c/cfitsio-4.2.0.tar.gz)
  file(GLOB files RELATIVE ${source} ${source}/*.c)
  string(JOIN | programs_and_ports cookbook f77_ fitscopy fpack funpack imcopy iter_ smem speed
         testprog vms windump)
  list(FILTER files EXCLUDE REGEX "^(${programs_and_ports})")
  arc_add_fetched(outside::cfitsio INCLUDE . LICENCE License.txt SOURCES ${files}
                  DEFINE HAVE_UNISTD_H HAVE_FTRUNCATE)
  target_compile_options(fetched_cfitsio PRIVATE -O1)
  target_link_libraries(fetched_cfitsio PRIVATE ZLIB::ZLIB)
endfunction()

function(arc_fetch_boost)
  arc_download(boost b/boost1.83/boost1.83_1.83.0.orig.tar.xz
               404df4b4072fc7f2d4483d4fc2d61ff6f554dd80c9a812652684d5952e881c91
               ONLY boost/LICENSE_1_0.txt boost/libs/*/include/boost boost/libs/filesystem/src)
  # Each of Boost's libraries keeps its own headers in this archive.
  if(NOT EXISTS ${source}/include)
    file(GLOB headers ${source}/libs/*/include/boost ${source}/libs/numeric/*/include/boost)
    file(COPY ${headers} DESTINATION ${source}/gathered)
    file(RENAME ${source}/gathered ${source}/include)
  endif()
  file(GLOB files RELATIVE ${source} ${source}/libs/filesystem/src/*.cpp)
  list(FILTER files EXCLUDE REGEX windows)
  arc_add_fetched(Boost::filesystem INCLUDE include LICENCE LICENSE_1_0.txt SOURCES ${files}
                  DEFINE BOOST_FILESYSTEM_SOURCE BOOST_FILESYSTEM_HAS_POSIX_AT_APIS
                         BOOST_FILESYSTEM_HAS_FDOPENDIR_NOFOLLOW BOOST_FILESYSTEM_HAS_DIRENT_D_TYPE)
  target_include_directories(fetched_filesystem PRIVATE ${source}/libs/filesystem/src)
  # Layers that do not link Boost.Filesystem use Boost's headers too.
  include_directories(SYSTEM ${source}/include)
endfunction()

function(arc_fetch_cli11)
  arc_download(cli11 c/cli11/cli11_2.4.1+ds.orig.tar.xz
               0b8fbf2398875f15f30a675c7f412123a2aaa38df2863e991de72004fd5f1292)
  arc_add_fetched(CLI11::CLI11 INCLUDE include LICENCE LICENSE)
endfunction()

function(arc_fetch_fmt)
  arc_download(fmt f/fmtlib/fmtlib_10.1.1+ds1.orig.tar.gz
               7000f214d2628f04174822f8048c573f1608194408d7931121595a03f1c18a17)
  arc_add_fetched(fmt::fmt INCLUDE include LICENCE LICENSE.rst SOURCES src/format.cc)
endfunction()

function(arc_fetch_highway)
  arc_download(highway h/highway/highway_1.2.0.orig.tar.gz
               7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343
               UPSTREAM https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz)
  arc_add_fetched(hwy::hwy INCLUDE . LICENCE LICENSE
                  SOURCES hwy/abort.cc hwy/per_target.cc hwy/print.cc hwy/targets.cc)
endfunction()

function(arc_fetch_json)
  arc_download(json n/nlohmann-json3/nlohmann-json3_3.11.3.orig.tar.gz
               0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406
               ONLY json-3.11.3/include json-3.11.3/LICENSE.MIT)
  arc_add_fetched(nlohmann_json::nlohmann_json INCLUDE include LICENCE LICENSE.MIT)
endfunction()

function(arc_fetch_kissfft)
  arc_download(kissfft k/kissfft/kissfft_131.1.0.orig.tar.gz
               76c1aac87ddb7258f34b08a13f0eebf9e53afa299857568346aa5c82bcafaf1a
               UPSTREAM https://github.com/mborgerding/kissfft/archive/refs/tags/131.1.0.tar.gz)
  arc_add_fetched(outside::kissfft INCLUDE . LICENCE COPYING SOURCES kiss_fft.c)
  set(fetched_licence "${source}/COPYING;kissfft-terms=${source}/LICENSES/BSD-3-Clause" PARENT_SCOPE)
endfunction()

# Debian's package is the headers as they are, for any machine.
function(arc_fetch_valijson)
  arc_download(valijson v/valijson/libvalijson-dev_1.0+repack-2_all.deb
               36974bd3ff53c05c2c686ecfa094ee437ff3f520e9ab67e552f1a56f19897643)
  arc_add_fetched(outside::valijson INCLUDE include LICENCE share/doc/libvalijson-dev/copyright)
endfunction()

function(arc_fetch_xxhash)
  arc_download(xxhash x/xxhash/xxhash_0.8.3.orig.tar.gz
               aae608dfe8213dfd05d909a57718ef82f30722c392344583d3f39050c7f29a80)
  arc_add_fetched(outside::xxhash INCLUDE . LICENCE LICENSE SOURCES xxhash.c)
endfunction()
