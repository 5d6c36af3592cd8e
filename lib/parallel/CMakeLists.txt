arc_add_layer(PUBLIC arc_core PRIVATE MPI::MPI_CXX)
