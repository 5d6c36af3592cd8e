arc_add_layer(COLD PUBLIC arc_stage arc_evolve)
