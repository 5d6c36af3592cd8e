arc_add_tests(LINK arc_reduce_stage arc_report)
arc_add_test_run(reduce-3-ranks RANKS 3 COMMAND test_reduce "[ranks]" LABELS mpi)
arc_add_test_run(reduce-large COMMAND test_reduce "[large]")
