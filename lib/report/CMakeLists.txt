arc_add_layer(PUBLIC arc_reduce)
# It only assembles text, and takes long to optimise fully.
target_compile_options(arc_report PRIVATE $<$<CONFIG:Release>:-O1>)
