# HDF5 itself writes the files that only other programs make.
arc_add_tests(LINK arc_io outside::hdf5)

# Open MPI has two MPI-IO libraries. In large jobs several ranks write for all in its own.
arc_add_test_run(io-3-ranks RANKS 3 COMMAND test_io "[ranks]" LABELS mpi)
set_property(TEST io-3-ranks APPEND PROPERTY ENVIRONMENT OMPI_MCA_io_ompio_num_aggregators=2)
arc_add_test_run(io-3-ranks-romio RANKS 3 COMMAND test_io "[ranks]" LABELS mpi)
set_property(TEST io-3-ranks-romio APPEND PROPERTY ENVIRONMENT OMPI_MCA_io=^ompio)
