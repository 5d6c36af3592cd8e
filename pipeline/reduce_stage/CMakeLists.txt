arc_add_layer(COLD PUBLIC arc_stage PRIVATE arc_problem arc_report)
