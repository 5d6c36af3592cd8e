arc_add_layer(COLD PUBLIC arc_io nlohmann_json::nlohmann_json PRIVATE outside::valijson)
target_compile_definitions(arc_manifest PRIVATE VALIJSON_USE_EXCEPTIONS=1)

# The programs carry the schemas inside them.
file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schemas/*.schema.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${schemas})
set(embedded "")
foreach(schema IN LISTS schemas)
  get_filename_component(name ${schema} NAME)
  file(READ ${schema} text)
  string(APPEND embedded "{\"${name}\", R\"schema(${text})schema\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded_schemas.inc CONTENT "@embedded@" @ONLY)
target_include_directories(arc_manifest PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
