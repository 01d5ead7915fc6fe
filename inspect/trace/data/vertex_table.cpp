#include "inspect/trace/data/vertex_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "inspect/text_table.hpp"
#include "inspect/trace/text/expression.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {
namespace {

// A mesh has been read whole, but a few bytes of a scene can ask for any number of instances.
constexpr std::size_t kMostInstancedRows = std::size_t{1} << 22;

}  // namespace

VertexTable::VertexTable(const Scene& scene, const Draw& draw, std::optional<std::size_t> instance)
    : fields_(output_fields(draw.shader, Stage::Vertex)),
      stride_(output_nodes(ShaderCode::of(draw.shader).vertex).size()),
      vertex_count_(draw.mesh->positions.size()),
      first_instance_(instance.value_or(0)),
      is_instanced_(draw.instances != 1) {
  const StandardFloats standard_floats;
  const ShaderCode& code = ShaderCode::of(draw.shader);
  const std::size_t rows = vertex_count_ * (instance ? 1 : draw.instances);
  if (rows > std::max(vertex_count_, kMostInstancedRows)) {
    throw Error(fmt::format(
        "the instances have {} vertices, and {} can be listed; choose one with --instance", rows,
        kMostInstancedRows));
  }
  PlainShading shading(scene, draw);
  numbers_.reserve(rows * stride_);
  for (std::size_t row = 0; row < rows; ++row) {
    const ClipVertex vertex = shading.shade_vertex(row % vertex_count_, instance_of(row));
    numbers_.insert(numbers_.end(), vertex.clip.begin(), vertex.clip.end());
    std::copy_n(vertex.varyings.begin(), code.varying_count, back_inserter(numbers_));
    if (code.vertex.point_size) numbers_.push_back(vertex.point_size);
  }
}

std::vector<std::string> VertexTable::column_names() const {
  std::vector<std::string> names{"vertex"};
  if (is_instanced_) names.insert(names.begin(), "instance");
  for (const NumberRun& field : fields_) {
    for (int i = 0; i < field.size; ++i) names.push_back(component_name(field.name, i, field.size));
  }
  return names;
}

std::vector<std::string> VertexTable::cells(std::size_t row, bool is_exact) const {
  std::vector<std::string> texts;
  if (is_instanced_) texts.push_back(std::to_string(instance_of(row)));
  texts.push_back(std::to_string(row % vertex_count_));
  Step step;
  for (const NumberRun& field : fields_) {
    read_field(field, (*this)[row], step);
    for (int i = 0; i < field.size; ++i) {
      texts.push_back(!step.whole.empty() ? std::to_string(step.whole[i])
                      : is_exact          ? exact_number(step.value[i])
                                          : short_number(step.value[i]));
    }
  }
  return texts;
}

// Formats each number twice, since a million rows of kept cells would take gigabytes.
std::string VertexTable::text() const {
  const auto line = [&](std::size_t i) { return i == 0 ? column_names() : cells(i - 1, false); };
  std::vector<std::size_t> widths(line(0).size());
  for (std::size_t row = 0; row <= size(); ++row) {
    const std::vector<std::string> texts = line(row);
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], texts[i].size());
  }
  std::string text;
  for (std::size_t row = 0; row <= size(); ++row) {
    const std::vector<std::string> texts = line(row);
    for (std::size_t i = 0; i < widths.size(); ++i) {
      text += fmt::format("{:>{}}{}", texts[i], widths[i], i + 1 < widths.size() ? "  " : "\n");
    }
  }
  return text;
}

std::string VertexTable::csv() const {
  std::string text = csv_line(column_names());
  for (std::size_t row = 0; row < size(); ++row) {
    text += fmt::format("{}\n", fmt::join(cells(row, true), ","));
  }
  return text;
}

Json VertexTable::json() const {
  const bool names_instance =
      is_instanced_ && std::ranges::count(fields_, "instance", &NumberRun::name) == 0;
  const auto value_of = [](const auto& numbers) {
    return numbers.size() == 1 ? Json(numbers[0]) : Json(numbers);
  };
  Json list = Json::array();
  Step step;
  for (std::size_t row = 0; row < size(); ++row) {
    Json vertex = Json::object();
    if (names_instance) vertex.set("instance", instance_of(row));
    for (const NumberRun& field : fields_) {
      read_field(field, (*this)[row], step);
      vertex.set(field.name, step.whole.empty() ? value_of(step.value) : value_of(step.whole));
    }
    list.push(vertex);
  }
  return list;
}

}  // namespace plumbline::detail
