find_package(tomlplusplus 3.3 REQUIRED)
find_package(tinyobjloader REQUIRED)

plumbline_room(scenes)
target_link_libraries(plumbline_scenes PUBLIC plumbline_language
  PRIVATE tomlplusplus::tomlplusplus tinyobjloader::tinyobjloader nlohmann_json::nlohmann_json)
