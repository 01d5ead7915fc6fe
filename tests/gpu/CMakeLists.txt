plumbline_tests(gpu plumbline_gpu nlohmann_json::nlohmann_json)
add_dependencies(test_gpu plumbline)

add_executable(random_ports random/main.cpp)
plumbline_configure(random_ports)
target_link_libraries(random_ports PRIVATE plumbline_gpu test_support)
set_target_properties(random_ports PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)

foreach(device lavapipe swiftshader)
  set(name "gpu: random scenes raise no false alarm - ${device}")
  add_test(NAME ${name} COMMAND random_ports 20 0 ${device})
  set_tests_properties(${name} PROPERTIES LABELS gpu SKIP_REGULAR_EXPRESSION "SKIPPED:")
endforeach()
