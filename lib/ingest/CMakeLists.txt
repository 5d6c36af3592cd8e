arc_add_layer(PUBLIC arc_io HOT)
