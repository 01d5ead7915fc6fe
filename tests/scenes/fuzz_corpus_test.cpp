#include "tests/fuzz/targets.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {

TEST_CASE("each seed and finding of the fuzzers is taken or refused, as its name says") {
  using Target = std::string (*)(std::string_view);
  const auto [reader, target] =
      GENERATE(table<std::string, Target>({{"scene", try_scene},
                                           {"mesh", try_mesh},
                                           {"image", try_image},
                                           {"preprocessor", try_preprocessor},
                                           {"hlsl", try_hlsl},
                                           {"glsl", try_glsl},
                                           {"shaderlab", try_shaderlab},
                                           {"effect", try_effect}}));
  for (const auto& entry :
       std::filesystem::directory_iterator(source_dir() / "tests/fuzz/corpus" / reader)) {
    const std::string name = entry.path().filename();
    const std::string refusal = target(detail::read_file(entry.path()));
    CAPTURE(name, refusal);
    CHECK(refusal.empty() != name.starts_with("refused-"));
  }
}

}  // namespace plumbline::test
