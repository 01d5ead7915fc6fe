file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(benchmark ${sources})
plumbline_configure(benchmark)
target_link_libraries(benchmark PRIVATE plumbline_cli $<LINK_ONLY:test_support>)
set_target_properties(benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
add_dependencies(benchmark plumbline)

add_test(NAME "bench: times a small scene on whichever drivers there are"
  COMMAND benchmark --frames 1 --variants --section frames --section files --against $<TARGET_FILE:plumbline>
    ${PROJECT_SOURCE_DIR}/tests/data/conformance/scenes/godrays.0.toml)
set_tests_properties("bench: times a small scene on whichever drivers there are" PROPERTIES LABELS bench)
