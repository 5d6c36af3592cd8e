arc_add_layer(PUBLIC arc_stage arc_evolve)
