arc_add_layer(HOT PUBLIC arc_core)
