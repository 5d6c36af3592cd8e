arc_add_tests(LINK arc_io)
arc_add_test_run(io-3-ranks RANKS 3 COMMAND test_io "[ranks]" LABELS mpi)
