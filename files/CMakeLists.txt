# Debian 12 ships no CMake package for these two.
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

plumbline_room(files)
target_include_directories(plumbline_files SYSTEM PRIVATE ${STB_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR})
target_link_libraries(plumbline_files PUBLIC plumbline_rasterizer PRIVATE ${DEFLATE_LIBRARY})

# These hold stb's implementations, of which we call only a part. The PNG filters and the JPEG
# upsampling need -O3 to be vectorised.
set_source_files_properties(image/jpeg_reader.cpp image/png_reader.cpp image/png_writer.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-unused-function)
# On a corrupt JPEG, stb_image's sums may wrap, and it may shift a zero by more than 31 bits.
set_property(SOURCE image/jpeg_reader.cpp APPEND PROPERTY COMPILE_OPTIONS
  -fwrapv -fno-sanitize=shift-exponent)
set_property(SOURCE image/jpeg_reader.cpp image/png_writer.cpp APPEND PROPERTY COMPILE_OPTIONS
  $<$<NOT:$<CONFIG:Debug>>:-O3>)
