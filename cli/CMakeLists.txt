find_package(CLI11 REQUIRED)

plumbline_room(cli)
target_link_libraries(plumbline_cli PUBLIC plumbline_billboard plumbline_inspect plumbline_gpu
  PRIVATE TBB::tbb $<BUILD_INTERFACE:CLI11::CLI11>)
plumbline_embed(plumbline_cli starter_files
  starter/scenes/example.toml starter/ci/plumbline.sh starter/.github/workflows/plumbline.yml)
# CLI11 takes long to optimise, and runs once.
set_source_files_properties(parse.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)

add_executable(plumbline main.cpp)
plumbline_configure(plumbline)
target_link_libraries(plumbline PRIVATE plumbline_cli)
set_target_properties(plumbline PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
