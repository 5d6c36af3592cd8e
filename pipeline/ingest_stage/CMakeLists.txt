arc_add_layer(COLD PUBLIC arc_stage PRIVATE arc_ingest arc_listed_files)
