find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)

arc_add_layer(PUBLIC arc_manifest PRIVATE ${XXHASH_LIBRARY})
target_include_directories(arc_stage SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
