arc_add_layer(COLD PUBLIC arc_manifest arc_ingest)
