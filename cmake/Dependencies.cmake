# Outside libraries. Each comes from the system or CMAKE_PREFIX_PATH, unless ARC_FETCH says otherwise.

option(ARC_MPI "Let a run use several processes" ON)
option(HDF5_PREFER_PARALLEL "Use parallel HDF5 where both builds are installed" ON)
set(ARC_FETCH OFF CACHE STRING
    "Libraries to download and build: OFF, MISSING, ALL, or names to fetch with the missing ones")

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12)
  set(severity WARNING)
  if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
    set(severity FATAL_ERROR)
  endif()
  message(${severity} "ARC needs GCC 12 or later, and ${CMAKE_CXX_COMPILER} is "
          "${CMAKE_CXX_COMPILER_VERSION}. Load a newer compiler's module, or take one from "
          "conda-forge (docs/install.md), and name it in the variables CC and CXX.")
endif()

find_package(OpenMP COMPONENTS CXX)
if(NOT OpenMP_CXX_FOUND)
  message(FATAL_ERROR "${CMAKE_CXX_COMPILER} has no OpenMP. Install its OpenMP library (for Clang, "
          "libomp-dev), or use GCC by setting the variables CC=gcc and CXX=g++.")
endif()

if(ARC_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(NOT MPI_CXX_FOUND)
    message(FATAL_ERROR "MPI was not found. Load its module or install libopenmpi-dev, so that "
            "mpicxx is on PATH, or build without it by setting ARC_MPI to OFF.")
  endif()
elseif(ARC_BUILD_TESTS)
  message(FATAL_ERROR "The tests need MPI. With ARC_MPI=OFF, also set ARC_BUILD_TESTS to OFF.")
else()
  set(HDF5_PREFER_PARALLEL OFF)
endif()

# A compiler with system headers of its own, such as conda's, cannot use the libraries in /usr.
if(ARC_FETCH AND NOT /usr/include IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
  list(APPEND CMAKE_IGNORE_PREFIX_PATH /usr /)
endif()

# For a library that has no CMake package everywhere.
function(arc_find_files name target header library)
  string(TOUPPER ${name} upper)
  find_path(${upper}_INCLUDE_DIR ${header} PATH_SUFFIXES ${name})
  if(library)
    find_library(${upper}_LIBRARY ${library})
  endif()
  if(${upper}_INCLUDE_DIR AND (${upper}_LIBRARY OR NOT library))
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${upper}_INCLUDE_DIR})
    target_link_libraries(${target} INTERFACE ${${upper}_LIBRARY})
  endif()
endfunction()

function(arc_find_hdf5)
  find_package(HDF5 1.10 QUIET COMPONENTS C)
  if(HDF5_FOUND AND HDF5_IS_PARALLEL AND NOT ARC_MPI)
    message(STATUS "ARC: the HDF5 in ${HDF5_INCLUDE_DIRS} needs MPI, and ARC_MPI is off")
  elseif(HDF5_FOUND)
    add_library(outside::hdf5 INTERFACE IMPORTED)
    target_link_libraries(outside::hdf5 INTERFACE HDF5::HDF5 $<TARGET_NAME_IF_EXISTS:MPI::MPI_CXX>)
  endif()
endfunction()

# arc_require(NAME TARGET DEBIAN_PACKAGE COMMAND ARGUMENTS...) provides TARGET, by the command that
# looks for it or else by arc_fetch_NAME. It adds NAME=FILE to `arc_licences`.
macro(arc_require name target debian_package command)
  if(NOT ARC_FETCH STREQUAL "ALL" AND NOT "${name}" IN_LIST ARC_FETCH)
    cmake_language(CALL ${command} ${ARGN})
  endif()
  if(TARGET ${target})
    list(APPEND arc_licences ${name}=/usr/share/doc/${debian_package}/copyright)
  elseif(ARC_FETCH)
    include(cmake/FetchedLibraries.cmake)
    cmake_language(CALL arc_fetch_${name})
    list(APPEND arc_licences ${name}=${fetched_licence})
  else()
    list(APPEND arc_missing "${name} (${debian_package})")
  endif()
endmacro()

arc_require(zlib ZLIB::ZLIB zlib1g-dev find_package ZLIB QUIET)
arc_require(hdf5 outside::hdf5 libhdf5-dev arc_find_hdf5)
arc_require(cfitsio outside::cfitsio libcfitsio-dev
            arc_find_files cfitsio outside::cfitsio fitsio.h cfitsio)
arc_require(boost Boost::filesystem libboost-filesystem-dev
            find_package Boost 1.71 QUIET CONFIG COMPONENTS filesystem)
arc_require(cli11 CLI11::CLI11 libcli11-dev find_package CLI11 2 QUIET)
arc_require(fmt fmt::fmt libfmt-dev find_package fmt 8 QUIET)
arc_require(highway hwy::hwy libhwy-dev find_package hwy 1 QUIET)
arc_require(json nlohmann_json::nlohmann_json nlohmann-json3-dev
            find_package nlohmann_json 3.10 QUIET)
arc_require(kissfft outside::kissfft libkissfft-dev
            arc_find_files kissfft outside::kissfft kiss_fft.h kissfft-float)
arc_require(valijson outside::valijson libvalijson-dev
            arc_find_files valijson outside::valijson valijson/validator.hpp OFF)
arc_require(xxhash outside::xxhash libxxhash-dev
            arc_find_files xxhash outside::xxhash xxhash.h xxhash)

if(arc_missing)
  list(JOIN arc_missing ", " arc_missing)
  message(FATAL_ERROR "These libraries are missing or too old: ${arc_missing}. Install the Debian "
          "packages in brackets, or put the libraries' prefixes on CMAKE_PREFIX_PATH, or let the "
          "build download them with -DARC_FETCH=MISSING. docs/install.md has the details.")
endif()
