arc_add_layer(PUBLIC arc_parallel Boost::filesystem
              PRIVATE outside::hdf5 ZLIB::ZLIB outside::cfitsio)
