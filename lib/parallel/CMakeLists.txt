# mpi/ and no_mpi/ define the same functions.
if(ARC_MPI)
  arc_add_layer(PUBLIC arc_core PRIVATE MPI::MPI_CXX EXCEPT no_mpi)
else()
  arc_add_layer(PUBLIC arc_core EXCEPT mpi)
endif()
