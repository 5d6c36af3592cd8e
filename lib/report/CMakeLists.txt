arc_add_layer(COLD PUBLIC arc_reduce PRIVATE nlohmann_json::nlohmann_json)
