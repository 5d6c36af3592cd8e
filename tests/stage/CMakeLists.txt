arc_add_tests(LINK arc_stage)
arc_add_test_run(stage-3-ranks RANKS 3 COMMAND test_stage "[ranks]" LABELS mpi)
arc_add_test_run(stage-silent-owner LABELS system COMMAND test_stage "[slow-lock]")
