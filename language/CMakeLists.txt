plumbline_room(language)
target_link_libraries(plumbline_language PUBLIC plumbline_files)

set(library ${CMAKE_CURRENT_SOURCE_DIR}/library)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${library} library/*)
plumbline_embed(plumbline_language library_files BELOW ${library} ${sources})

set(ports ${PROJECT_SOURCE_DIR}/ports)
file(GLOB shipped CONFIGURE_DEPENDS RELATIVE ${ports} ${ports}/glsl/* ${ports}/hlsl/*)
plumbline_embed(plumbline_language shipped_port_files BELOW ${ports} ${shipped})
