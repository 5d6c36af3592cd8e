# Three libFuzzer targets cover the binary readers (with FITS and gzip), the text catalogs, and the
# spectra and lists. HDF5 files are parsed by the HDF5 library, and are not fuzzed here.
# tests/python/user_files has inputs to start from.
#
#   CC=clang CXX=clang++ cmake -B build-fuzz -DARC_FUZZ=ON \
#     -DCMAKE_CXX_FLAGS="-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
#   cmake --build build-fuzz --target fuzz_binary fuzz_text fuzz_tables
#   build-fuzz/tests/fuzz/fuzz_binary -max_len=4096 -max_total_time=600 FOLDER_OF_SMALL_INPUTS
option(ARC_FUZZ "Build the libFuzzer targets; needs Clang" OFF)
if(NOT ARC_FUZZ)
  return()
endif()

foreach(reader binary text tables)
  add_executable(fuzz_${reader} ${reader}_fuzz.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE arc_ingest)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  arc_set_warnings(fuzz_${reader})
endforeach()
foreach(target arc_core arc_io arc_ingest fuzz_binary fuzz_text fuzz_tables)
  target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

# The pipeline's readers alone, which spares building the solver under the sanitizers.
foreach(reader manifest/redshift_list problem/c2ray_points problem/point_table
               problem/spectrum_columns problem/spectrum_quantity problem/spectrum_table)
  target_sources(fuzz_tables PRIVATE ${PROJECT_SOURCE_DIR}/pipeline/${reader}.cpp)
endforeach()
target_include_directories(fuzz_tables PRIVATE
                           $<TARGET_PROPERTY:arc_problem,INTERFACE_INCLUDE_DIRECTORIES>)
