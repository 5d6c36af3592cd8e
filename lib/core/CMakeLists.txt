arc_add_layer(PUBLIC fmt::fmt OpenMP::OpenMP_CXX)
target_compile_definitions(arc_core PRIVATE ARC_VERSION="${PROJECT_VERSION}")
