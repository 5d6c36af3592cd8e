find_package(Threads REQUIRED)
arc_add_layer(COLD PUBLIC arc_manifest PRIVATE outside::xxhash Threads::Threads)
