arc_add_layer(PUBLIC arc_parallel PRIVATE outside::kissfft HOT)
