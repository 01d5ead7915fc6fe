# Gives one of our targets the project's warnings, and includes such as "rasterizer/geometry/clip.hpp".
function(plumbline_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Wno-missing-field-initializers $<$<BOOL:${PLUMBLINE_STRICT}>:-Werror>)
  # GCC takes the files of a unity build for headers, in which an unnamed namespace is suspect.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${PLUMBLINE_UNITY} UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# Makes the library plumbline_<room> from every .cpp below the current folder but main.cpp.
# The room's installed headers are those under include/.
function(plumbline_room room)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(plumbline_${room} STATIC ${sources})
  plumbline_configure(plumbline_${room})
  target_include_directories(plumbline_${room} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  # Traces then show "billboard/rune.cpp", not the folder in which it was built.
  target_compile_options(plumbline_${room} PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
endfunction()

# plumbline_embed(target function [BELOW folder] files...)
# Compiles files into `target`, so that the command needs no data folder. Their names are relative
# to the current folder, or to the one given.
# Defines `std::span<const EmbeddedFile> plumbline::detail::<function>()`, which the room declares.
function(plumbline_embed target function)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" BELOW "")
  if(NOT arg_BELOW)
    set(arg_BELOW ${CMAKE_CURRENT_SOURCE_DIR})
  endif()
  list(TRANSFORM arg_UNPARSED_ARGUMENTS PREPEND ${arg_BELOW}/ OUTPUT_VARIABLE paths)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.embedded.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DOUTPUT=${output}
            "-DFILES=${arg_UNPARSED_ARGUMENTS}" -P ${script}
    WORKING_DIRECTORY ${arg_BELOW} DEPENDS ${paths} ${script} VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
