plumbline_room(language)
target_link_libraries(plumbline_language PUBLIC plumbline_files)

set(library ${CMAKE_CURRENT_SOURCE_DIR}/library)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${library} library/*)
plumbline_embed(plumbline_language library_files BELOW ${library} ${sources})
