plumbline_room(inspect)
target_include_directories(plumbline_inspect SYSTEM PRIVATE
  ${STB_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR})
target_link_libraries(plumbline_inspect PUBLIC plumbline_golden PRIVATE TBB::tbb ${DEFLATE_LIBRARY})
set_source_files_properties(view/legend.cpp page/live_server.cpp page/preview.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)
# We call only one of stb's writers.
set_source_files_properties(page/preview.cpp PROPERTIES COMPILE_OPTIONS -Wno-unused-function)

# The live mode is optional. cpp-httplib's classes depend on the flags that it was built with, and
# only pkg-config knows those.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(HTTPLIB QUIET cpp-httplib)
endif()
if(HTTPLIB_FOUND)
  target_link_libraries(plumbline_inspect PRIVATE ${HTTPLIB_LINK_LIBRARIES})
  set_source_files_properties(page/live_server.cpp PROPERTIES
    COMPILE_DEFINITIONS PLUMBLINE_HAS_HTTPLIB COMPILE_OPTIONS "${HTTPLIB_CFLAGS}")
else()
  message(STATUS "No cpp-httplib: `plumbline inspect --serve` is left out")
endif()

# The scripts run in this order, as one.
plumbline_embed(plumbline_inspect page_assets page/web/page.html page/web/page.css
  page/web/unpack.js page/web/store.js page/web/dom.js page/web/state.js page/web/stops.js
  page/web/lookups.js page/web/steps.js page/web/source.js
  page/web/overlay.js page/web/picture.js page/web/side.js page/web/scrubbers.js
  page/web/vertex_panel.js page/web/pixel_panel.js page/web/main.js)

plumbline_embed(plumbline_inspect diff_page_assets diff/page.html diff/page.css)

file(GLOB shaders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ../billboard/*.[ch]pp)
plumbline_embed(plumbline_inspect shader_sources
  ${shaders} ../rasterizer/include/plumbline/functor.hpp)
