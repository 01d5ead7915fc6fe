#include <fmt/format.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail {
namespace {

// Each once, in the order in which the functors first reach them.
std::vector<std::string> distinct_step_names(const Shader& shader) {
  const ShaderCode& code = ShaderCode::of(shader);
  std::vector<std::string> steps;
  for (const Program* program : {&code.vertex, &code.fragment}) {
    for (const Mark& mark : program->marks) {
      const bool is_new = std::find(steps.begin(), steps.end(), mark.name) == steps.end();
      if (mark.kind == Mark::Kind::Step && is_new) steps.push_back(mark.name);
    }
  }
  return steps;
}

Json shader_json(const Shader& shader) {
  Json state = Json::object();
  for (const auto& [key, value] : state_members(shader.info().state)) state.set(key, value);
  Json parameters = Json::array();
  for (const ParameterInfo& parameter : shader.parameters()) {
    const std::vector<float>& value = parameter.default_value;
    parameters.push(Json::object({{"name", parameter.name},
                                  {"default", value.size() == 1 ? Json(value[0]) : Json(value)},
                                  {"meaning", parameter.meaning}}));
  }
  Json varyings = Json::array();
  for (const VaryingInfo& varying : shader.varyings()) {
    varyings.push(Json::object({{"name", varying.name}, {"size", varying.size}}));
  }
  return Json::object({{"name", shader.info().name},
                       {"summary", shader.info().summary},
                       {"parameters", parameters},
                       {"state", state},
                       {"varyings", varyings},
                       {"steps", distinct_step_names(shader)},
                       {"oddities", shader.info().oddities}});
}

std::string shader_manual(const Shader& shader) {
  TextRows parameters;
  for (const ParameterInfo& parameter : shader.parameters()) {
    const std::vector<float>& value = parameter.default_value;
    parameters.emplace_back(value.size() == 1
                                ? fmt::format("{} = {}", parameter.name, value[0])
                                : fmt::format("{} = [{}]", parameter.name, fmt::join(value, ", ")),
                            parameter.meaning);
  }
  TextRows state;
  for (const auto& [key, value] : state_members(shader.info().state)) {
    state.emplace_back(fmt::format("{} = {}", key, value.text()), "");
  }
  TextRows steps;
  if (const auto all = distinct_step_names(shader); !all.empty()) {
    steps.emplace_back("", fmt::format("{}", fmt::join(all, ", ")));
  }
  TextRows oddities;
  for (const std::string& oddity : shader.info().oddities) oddities.emplace_back("-", oddity);

  std::string text =
      fmt::format("{}\n{}", shader.info().name, two_columns({{"", shader.info().summary}}));
  for (const auto& [title, rows] : {std::pair{"Parameters", &parameters},
                                    {"State", &state},
                                    {"Steps", &steps},
                                    {"Oddities", &oddities}}) {
    if (!rows->empty()) text += fmt::format("\n{}:\n{}", title, two_columns(*rows));
  }
  return text;
}

Exit run_shaders(const Invocation& call) {
  if (call.has("NAME")) {
    const Shader& shader = call.catalog().at(call.text("NAME"));
    call.print(shader_manual(shader));
    call.print_json(shader_json(shader));
    return Exit::Success;
  }
  TextRows rows;
  Json all = Json::array();
  for (const Shader& shader : call.catalog().shaders()) {
    rows.emplace_back(shader.info().name, shader.info().summary);
    all.push(shader_json(shader));
  }
  call.print(fmt::format("{}\n'{}' gives one's parameters, state, steps and oddities.\n",
                         two_columns(rows), call.replay({"shaders", "NAME"})));
  call.print_json(all);
  return Exit::Success;
}

}  // namespace

Command shaders_command() {
  return {.name = "shaders",
          .summary = "List the shaders, or give one's parameters, defaults, state and oddities",
          .options = {argument("NAME", "a shader").required(false)},
          .examples = {"shaders", "shaders godrays-billboard"},
          .run = run_shaders};
}

}  // namespace plumbline::detail
