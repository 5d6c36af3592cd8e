arc_add_layer(COLD PUBLIC arc_manifest arc_evolve PRIVATE arc_listed_files)
