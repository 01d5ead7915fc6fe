#include <fmt/format.h>

#include "cli/port_suspects.hpp"
#include "cli/verdict_output.hpp"
#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "gpu/guarded.hpp"
#include "gpu/vertex_check.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

Json device_json(const ports::DeviceInfo& device) {
  return Json::object({{"name", device.name},
                       {"kind", device.kind},
                       {"vulkan", device.vulkan_version},
                       {"subpixel_bits", device.subpixel_bits}});
}

double step_seconds(const Invocation& call) {
  const double seconds = call.number("--timeout").value_or(ports::kDefaultStepSeconds);
  if (seconds < 0) throw Error("--timeout needs a number of seconds, or 0 for no limit");
  return seconds;
}

Exit print_devices(const Invocation& call) {
  Json list = Json::array();
  int index = 0;
  for (const ports::DeviceInfo& device : ports::list_devices_guarded(step_seconds(call))) {
    call.print(fmt::format("{}  {}: {}, Vulkan {}, {} subpixel bits\n", index++, device.name,
                           device.kind, device.vulkan_version, device.subpixel_bits));
    list.push(device_json(device));
  }
  call.print_json(Json::object({{"devices", list}}));
  return Exit::Success;
}

Exit print_port(const Invocation& call) {
  const std::string source = ports::standalone_port(call.text("--print-port"));
  if (call.has("--output")) {
    write_file(call.text("--output"), source);
  } else {
    call.print(source);
  }
  call.print_json(Json::object({{"name", call.text("--print-port")}, {"source", source}}));
  return Exit::Success;
}

/// `option` is "--vertex" or "--fragment".
std::optional<ports::PortSource> own_source(const Invocation& call, const std::string& option) {
  const std::string entry = call.text(option + "-entry");
  if (!call.has(option)) {
    if (!entry.empty()) throw Error(fmt::format("{0}-entry needs {0}", option));
    return std::nullopt;
  }
  ports::PortSource source = ports::read_port(call.text(option));
  if (!entry.empty() && source.language == ports::Language::Glsl) {
    throw Error(fmt::format("{}-entry is for HLSL and SPIR-V: GLSL starts at main", option));
  }
  source.entry = entry;
  return source;
}

ports::PortChoice port_choice(const Invocation& call) {
  const bool hlsl = call.choice("--language", word_list("glsl", "hlsl")) == 1;
  ports::PortChoice choice{hlsl ? ports::Language::Hlsl : ports::Language::Glsl,
                           own_source(call, "--vertex"),
                           own_source(call, "--fragment"),
                           call.texts("--draw"),
                           call.text("--technique"),
                           call.text("--pass"),
                           call.texts("--keyword")};
  for (const char* option : {"--draw", "--technique", "--pass", "--keyword"}) {
    if (!call.has(option) || choice.vertex || choice.fragment) continue;
    throw Error(fmt::format("{} is about your port, so it needs --vertex or --fragment", option));
  }
  return choice;
}

/// Says what runs: once for each pair of sources, with the draws that use it.
Json present_ports(const Invocation& call, const Scene& scene,
                   const std::vector<ports::Port>& chosen) {
  constexpr std::size_t kNamedDraws = 4;
  std::map<std::string, std::vector<std::string>> draws_by_sources;
  Json list = Json::array();
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const std::string& vertex = chosen[i].vertex.name;
    const std::string& fragment = chosen[i].fragment.name;
    const std::string draw = draw_name(scene, i);
    draws_by_sources[vertex == fragment ? vertex : fmt::format("{} + {}", vertex, fragment)]
        .push_back(draw);
    list.push(Json::object({{"draw", draw}, {"vertex", vertex}, {"fragment", fragment}}));
  }
  for (auto& [sources, draws] : draws_by_sources) {
    if (draws.size() > kNamedDraws + 1) {
      draws[kNamedDraws] = fmt::format("and {} more", draws.size() - kNamedDraws);
      draws.resize(kNamedDraws + 1);
    }
    call.print(fmt::format("port      {}, for {}\n", sources, fmt::join(draws, ", ")));
  }
  return list;
}

std::vector<std::string> vertex_findings(const Invocation& call, const Scene& scene,
                                         const ports::VertexCheck& check) {
  if (!check.first_wrong) return {};
  const ports::WrongVertex& wrong = *check.first_wrong;
  std::vector<std::string> trace{"trace",    call.text("SCENE"),
                                 "--draw",   draw_name(scene, wrong.draw),
                                 "--vertex", std::to_string(wrong.vertex)};
  if (wrong.instance > 0) trace.insert(trace.end(), {"--instance", std::to_string(wrong.instance)});
  return {fmt::format("{} of {} vertices are wrong; the first: {}", check.wrong, check.checked,
                      ports::describe(scene, wrong)),
          "see its steps with: " + call.replay(trace)};
}

Json wrong_vertex_json(const Scene& scene, const std::optional<ports::WrongVertex>& wrong) {
  if (!wrong) return {};
  return Json::object({{"draw", draw_name(scene, wrong->draw)},
                       {"vertex", wrong->vertex},
                       {"instance", wrong->instance},
                       {"output", wrong->output},
                       {"actual", wrong->actual},
                       {"expected", wrong->expected},
                       {"low", wrong->low},
                       {"high", wrong->high}});
}

Exit judge_on_device(const Invocation& call) {
  const VerifyOptions options = verify_options(call);
  const Scene scene = call.load_scene(call.text("SCENE"));
  const std::vector<ports::Port> chosen = ports::choose_ports(scene, port_choice(call));
  ports::DeviceRun run =
      ports::run_guarded(scene, chosen, call.text("--device"), step_seconds(call));
  call.warn(run.warnings);
  const Image& image = run.image;
  if (call.has("--output")) write_file(call.text("--output"), encode_png(image, Stamp::None));

  call.print(fmt::format("device    {}\n", run.device.name));
  const Json port_list = present_ports(call, scene, chosen);
  ports::VertexCheck check;
  if (run.vertices) {
    check = ports::check_vertices(
        scene, [&](std::size_t draw) { return std::move((*run.vertices)[draw]); }, options.profile);
    call.print(fmt::format("vertices  {} checked, {} wrong\n", check.checked, check.wrong));
  } else {
    call.warn("this device's vertex shaders cannot write to memory, so only pixels are judged");
  }

  const Verdict verdict = verify(scene, image, options);
  std::vector<std::string> findings = vertex_findings(call, scene, check);
  const bool explains = call.has("--explain") && !(verdict.pass && check.wrong == 0);
  const Json suspects =
      explains ? name_suspects(scene, port_choice(call), findings) : Json::array();
  Json result = present_verdict(call, call.text("SCENE"), scene, image, verdict, findings);
  result.set("suspects", suspects);
  result.set("device", device_json(run.device))
      .set("ports", port_list)
      .set("checked_vertices", check.checked)
      .set("wrong_vertices", check.wrong)
      .set("first_wrong_vertex", wrong_vertex_json(scene, check.first_wrong));
  call.print_json(result);
  return verdict.pass && check.wrong == 0 ? Exit::Success : Exit::Mismatch;
}

/// So that CI shows why there is no verdict, and not an earlier run's.
void report_no_verdict(const Invocation& call, const Error& cause) {
  Outcomes outcomes = verdict_outcomes(verify_options(call));
  outcomes.scenes.push_back({.name = std::filesystem::path(call.text("SCENE")).stem().string(),
                             .status = Outcome::Status::Error,
                             .summary = cause.what()});
  outcomes.scenes[0].error_kind = kind_of(cause);
  try {
    call.write_reports(outcomes);
  } catch (const Error& problem) {
    if (std::string_view(problem.what()) != cause.what()) call.warn(problem.what());
  }
}

Exit run_gpu(const Invocation& call) {
  if (call.has("--list-devices") + call.has("--print-port") + call.has("SCENE") != 1) {
    throw Error("gpu needs one of SCENE, --list-devices and --print-port");
  }
  if (call.has("--list-devices")) return print_devices(call);
  if (call.has("--print-port")) return print_port(call);
  try {
    return judge_on_device(call);
  } catch (const Error& problem) {
    report_no_verdict(call, problem);
    throw;
  }
}

}  // namespace

Command gpu_command() {
  return {
      .name = "gpu",
      .summary = "Run a port on a Vulkan device, then verify its vertices and its picture",
      .details =
          "Draws run the shipped ports or their own shaders, unless you give a port: GLSL, HLSL,\n"
          "ShaderLab, an effect or SPIR-V. Inputs are bound by name; docs/gpu.md lists them.",
      .options = with_verdict_options(
          {argument("SCENE", "the scene file").required(false),
           option("--vertex", "FILE", "your vertex shader"),
           option("--fragment", "FILE", "your fragment shader"),
           option("--draw", "NAME", "a draw that runs yours; by default, all but the backdrops")
               .repeated(),
           option("--vertex-entry", "NAME", "the HLSL function; by default vert, VSMain or main"),
           option("--fragment-entry", "NAME", "the HLSL function; by default frag, PSMain or main"),
           option("--technique", "NAME", "of your effect; by default, its first"),
           option("--pass", "NAME", "of your file; by default, the one in the draw's place"),
           option("--keyword", "NAME", "to define in your file, besides the draw's").repeated(),
           option("--language", "L", "of the shipped ports: glsl (the default) or hlsl"),
           option("--device", "D", "an index or a part of a name; by default, the first"),
           option("--timeout", "SECONDS", "for each step on the device: 30 by default, 0 for none"),
           option("-o,--output", "FILE", "save the device's picture as a PNG"),
           flag("--list-devices", "list the Vulkan devices, and stop"),
           option("--print-port", "NAME",
                  "print SHADER.vert, SHADER.frag or SHADER.hlsl to start from, and stop")}),
      .shared = Shared::Render,
      .examples = {"gpu rune.toml", "gpu --print-port rune-billboard.vert > rune.vert",
                   "gpu rune.toml --vertex rune.vert --device swiftshader -o gpu.png",
                   "gpu rune.toml --vertex rune.hlsl --fragment rune.hlsl --explain"},
      .run = run_gpu};
}

}  // namespace plumbline::detail
