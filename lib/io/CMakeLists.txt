arc_add_layer(PUBLIC arc_parallel Boost::filesystem PRIVATE HDF5::HDF5 MPI::MPI_CXX)
