option(PLUMBLINE_FUZZ "Build the libFuzzer targets; tests/fuzz/run sets the flags they need" OFF)
if(NOT PLUMBLINE_FUZZ)
  return()
endif()

# The distribution's libraries have no coverage counters, so the fuzzers get copies that do.
add_library(fuzzed_parsers OBJECT parsers.cpp)
target_link_libraries(fuzzed_parsers PRIVATE plumbline_scenes)

foreach(reader scene mesh image preprocessor hlsl glsl shaderlab effect)
  add_executable(fuzz_${reader} main.cpp)
  plumbline_configure(fuzz_${reader})
  target_compile_definitions(fuzz_${reader} PRIVATE FUZZ_TARGET=try_${reader})
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${reader} PRIVATE fuzzed_parsers plumbline_scenes plumbline_billboard)
endforeach()
