arc_add_layer(COLD PUBLIC arc_problem arc_reduce)
