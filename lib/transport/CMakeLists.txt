arc_add_layer(HOT PUBLIC arc_physics)
add_subdirectory(cpu)
add_subdirectory(cuda)
