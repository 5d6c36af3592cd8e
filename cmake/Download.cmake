# Downloads and unpacks a library's release.

set(ARC_DOWNLOAD_DIR "" CACHE PATH "Where downloaded releases are looked for first, and kept")

# arc_download(NAME POOL_PATH SHA256 [UPSTREAM url] [ONLY patterns...]) sets `source` to the unpacked
# folder. POOL_PATH is the file's place in Debian's pool, which moves to archive.debian.org when its
# Debian release retires. UPSTREAM is the makers' address of the same bytes.
function(arc_download name pool_path sha256)
  cmake_parse_arguments(ARG "" "" "UPSTREAM;ONLY" ${ARGN})
  set(folder ${PROJECT_BINARY_DIR}/fetched/${name})
  if(NOT EXISTS ${folder}.${sha256})
    get_filename_component(file ${pool_path} NAME)
    set(archive ${PROJECT_BINARY_DIR}/fetched/${file})
    if(ARC_DOWNLOAD_DIR)
      set(archive ${ARC_DOWNLOAD_DIR}/${file})
    endif()
    arc_download_checked(${name} ${archive} ${sha256}
                         http://deb.debian.org/debian/pool/main/${pool_path} ${ARG_UPSTREAM}
                         http://archive.debian.org/debian/pool/main/${pool_path})
    file(REMOVE_RECURSE ${folder})
    if(ARG_ONLY)
      list(PREPEND ARG_ONLY PATTERNS)
    endif()
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${folder} ${ARG_ONLY})
    if(file MATCHES "\\.deb$")
      file(ARCHIVE_EXTRACT INPUT ${folder}/data.tar.xz DESTINATION ${folder})
      file(REMOVE ${folder}/data.tar.xz ${folder}/control.tar.xz ${folder}/debian-binary)
    endif()
    file(TOUCH ${folder}.${sha256})
  endif()
  file(GLOB top LIST_DIRECTORIES true ${folder}/*)
  set(source ${top} PARENT_SCOPE)
endfunction()

# Leaves a file with that checksum at `archive`, from the first of the addresses that has it.
function(arc_download_checked name archive sha256)
  if(EXISTS ${archive})
    file(SHA256 ${archive} found)
    if(found STREQUAL sha256)
      return()
    endif()
  endif()
  string(RANDOM suffix)
  set(partial ${archive}.${suffix})
  set(failures "")
  foreach(url IN LISTS ARGN)
    message(STATUS "ARC: downloading ${url}")
    file(DOWNLOAD ${url} ${partial} STATUS status INACTIVITY_TIMEOUT 60)
    list(POP_FRONT status code)
    if(code EQUAL 0)
      file(SHA256 ${partial} found)
      if(found STREQUAL sha256)
        file(RENAME ${partial} ${archive})
        return()
      endif()
      set(status "the file has the wrong checksum")
    endif()
    file(REMOVE ${partial})
    string(APPEND failures "  ${url}: ${status}\n")
  endforeach()
  get_filename_component(file ${archive} NAME)
  message(FATAL_ERROR "The library ${name} could not be downloaded:\n${failures}"
          "Build on a machine that reaches the internet, such as a login node. Or copy ${file} into "
          "a folder and name that in ARC_DOWNLOAD_DIR. Or install ${name}, and put its prefix on "
          "CMAKE_PREFIX_PATH.")
endfunction()
