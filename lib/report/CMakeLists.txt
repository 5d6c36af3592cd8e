arc_add_layer(PUBLIC arc_reduce PRIVATE nlohmann_json::nlohmann_json)
# It only assembles text, and takes long to optimise fully.
target_compile_options(arc_report PRIVATE $<$<CONFIG:Release>:-O1>)
