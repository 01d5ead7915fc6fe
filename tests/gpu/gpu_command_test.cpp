#include <catch2/catch.hpp>
#include <csignal>
#include <nlohmann/json.hpp>
#include <plumbline/files.hpp>

#include "gpu/process.hpp"
#include "tests/cli/run.hpp"
#include "tests/gpu/drivers.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {
namespace {

/// Of the draws "floor" and "subject".
std::string conformance_scene(const std::string& name) {
  return conformance_dir() / "scenes" / (name + ".toml");
}

TEST_CASE("gpu passes a printed port, and fails it once it has a mistake") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  const std::string scene = conformance_scene("rune-billboard.1");
  const auto run = [&](const std::string& file) {
    return run_plumbline({"gpu", scene, "--vertex", file, "-o", "out.png", "--json"},
                         folder.path());
  };
  for (const std::string name : {"rune-billboard.vert", "rune-billboard.hlsl"}) {
    std::string source = run_plumbline({"gpu", "--print-port", name}).out;
    folder.write(name, source);
    const Run right = run(name);
    CHECK(right.status == 0);
    auto json = nlohmann::json::parse(right.out);
    CHECK(json["pass"] == true);
    CHECK(json["failing_pixels"] == 0);
    CHECK(json["first_wrong_vertex"].is_null());
    CHECK(json["ports"][0]["vertex"] == "<shipped>/unlit.vert");
    CHECK(json["ports"][1]["vertex"] == name);
    CHECK(run_plumbline({"verify", scene, folder / "out.png"}).status == 0);

    constexpr std::string_view kProduct = "cross(normalDir, rightDir)";
    folder.write(
        name, source.replace(source.find(kProduct), kProduct.size(), "cross(rightDir, normalDir)"));
    const Run wrong = run(name);
    CHECK(wrong.status == 1);
    json = nlohmann::json::parse(wrong.out);
    CHECK(json["pass"] == false);
    CHECK(json["first_wrong_vertex"]["draw"] == "subject");
    CHECK(json["first_wrong_vertex"]["vertex"] == 0);
  }
}

TEST_CASE("gpu fails a wrong vertex that no pixel shows") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  folder.write("hidden.toml",
               "image.size = [8, 8]\ncamera = {position = [0, 0, -5], target = [0, 0, 0]}\n"
               "[[draw]]\nshader = 'vertex-color'\nmesh = 'quad'\nposition = [50, 0, 0]\n");
  folder.write("dim.vert",
               "#version 450\n#include \"plumbline.glsl\"\nvoid main() {\n"
               "gl_Position = object_to_clip * vec4(position, 1);\n"
               "v_uv = uv; v_color = color * (gl_VertexIndex == 2 ? 0.5 : 1.0); }\n");
  const Run run = run_plumbline({"gpu", "hidden.toml", "--vertex", "dim.vert"}, folder.path());
  CHECK(run.status == 1);
  CHECK_THAT(run.out, Contains("vertex 2 of draw '0' has color.r = 0.5") &&
                          Contains("trace hidden.toml --draw 0 --vertex 2"));
}

TEST_CASE("gpu refuses bad usage and bad ports, and writes nothing") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  folder.write("bad.vert", "#version 450\n\nvoid main() { oops; }\n");
  const auto error_of = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"gpu", conformance_scene("godrays.0"), "-o", "out.png"});
    const Run run = run_plumbline(words, folder.path());
    CHECK(run.status == 2);
    CHECK(!std::filesystem::exists(folder / "out.png"));
    return run.err;
  };
  CHECK_THAT(error_of({"--vertex", "bad.vert"}), Contains("bad.vert:3: 'oops'"));
  CHECK_THAT(error_of({"--vertex", "missing.vert"}), Contains("missing.vert"));
  CHECK_THAT(error_of({"--vertex", "bad.vert", "--draw", "subjec"}), Contains("subject"));
  CHECK_THAT(error_of({"--draw", "subject"}), Contains("needs --vertex"));
  CHECK_THAT(error_of({"--device", "abacus"}), Contains("llvmpipe"));
  CHECK_THAT(error_of({"--vertex", "bad.vert", "--set", "draw.floor.shader='urp-billboard'"}),
             Contains("say with --draw"));
}

TEST_CASE("gpu honours the loader's variables") {
  if (!gpu_or_skip()) return;
  const std::string list = plumbline_line({"gpu", "--list-devices"});
  CHECK_THAT(run_shell(list).out, Contains("llvmpipe"));
  const Run none = run_shell("VK_DRIVER_FILES=/nonexistent.json " + list);
  CHECK(none.status == 2);
  CHECK_THAT(none.err, Contains("VK_DRIVER_FILES") && Contains("mesa-vulkan-drivers"));
}

TEST_CASE("gpu lists a portability driver") {
  if (!gpu_or_skip()) return;
  const TempDir folder;
  const auto manifest = folder.write("portable.json", R"({"file_format_version": "1.0.1", "ICD": {
      "library_path": "libvulkan_lvp.so", "api_version": "1.1.0", "is_portability_driver": true}})");
  const Run run = run_shell("VK_DRIVER_FILES=" + detail::shell_quote(manifest.string()) + ' ' +
                            plumbline_line({"gpu", "--list-devices"}));
  CHECK_THAT(run.out, Contains("llvmpipe"));
}

TEST_CASE("what a device lacks and an endless shader are errors, in the JUnit file too") {
  if (!gpu_or_skip(SwiftShader::kName)) return;
  const TempDir folder;
  const auto check_error = [&](const std::string& fragment, const std::string& limit,
                               const std::string& cause) {
    const Run run = run_plumbline({"gpu", "flat.toml", "--fragment", fragment, "--device",
                                   "swiftshader", "--timeout", limit, "--junit", folder / "a.xml"},
                                  source_dir() / "tests/data/faults/device");
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Contains(cause));
    CHECK_THAT(content_of(folder / "a.xml"), Contains("errors=\"1\"") && Contains(cause));
  };
  check_error("f16.frag", "0", "lacks shaderFloat16");
  check_error("loop.frag", "1.5", "timed out after 1.5 s while ");
}

TEST_CASE("a child's crash is told from its end, and its messages arrive whole") {
  using namespace detail::ports;
  std::vector<std::string> heard;
  const std::string large(1 << 20, 'x');
  const ChildEnding ending = run_in_child(
      [&](const SendMessage& send) {
        send("");
        send(large);
        std::raise(SIGKILL);
        send("never");
      },
      [&](std::string_view message) { heard.emplace_back(message); }, 0);
  CHECK(heard == std::vector<std::string>{"", large});
  CHECK(!ending.timed_out);
  CHECK(ending.cause == "Killed");
}

TEMPLATE_TEST_CASE("the runner is clean under the validation layer", "", Lavapipe, SwiftShader) {
  if (!gpu_or_skip(TestType::kName)) return;
  const std::string environment =
      "VK_ADD_DRIVER_FILES=/usr/lib/chromium/vk_swiftshader_icd.json VK_LOADER_DEBUG=layer "
      "VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation "
      "VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT ";
  const auto with_files = [](const std::string& name, const std::string& samples) {
    return std::vector<std::string>{source_dir() / "tests/data/shader-files" / name / "scene.toml",
                                    "--set", "image.samples=" + samples};
  };
  const auto with_shipped = [](const std::string& name, const std::string& language) {
    return std::vector<std::string>{conformance_scene(name),
                                    "--language",
                                    language,
                                    "--set",
                                    "image.pixel_center='d3d9'",
                                    "--set",
                                    "draw.subject.alpha_cutoff=0.1"};
  };
  for (std::vector<std::string> words :
       {with_shipped("godrays-billboard.5", "glsl"), with_shipped("shadowgun-script.3", "hlsl"),
        with_files("pipe-soft-particles", "4"), with_files("pipe-stencil", "1"),
        with_files("pipe-points", "1")}) {
    INFO(words[0]);
    words.insert(words.begin(), {"gpu", "--device", TestType::kName});
    const Run run = run_shell(environment + plumbline_line(words));
    if (run.err.find("Insert instance layer \"VK_LAYER_KHRONOS_validation") == std::string::npos) {
      return skip("needs vulkan-validationlayers");
    }
    CHECK(run.status == 0);
    CHECK_THAT(run.out, !Contains("Validation"));
  }
}

}  // namespace
}  // namespace plumbline::test
