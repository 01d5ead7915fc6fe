#include "inspect/trace/vertex_table.hpp"

#include <fmt/format.h>

#include "inspect/text_table.hpp"
#include "inspect/trace/stage_tracer.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {

VertexTable::VertexTable(const Scene& scene, const Draw& draw)
    : fields_(vertex_output_fields(draw.shader)),
      stride_(fields_.back().first + fields_.back().size) {
  const StandardFloats standard_floats;
  PlainShading shading(scene, draw);
  numbers_.reserve(draw.mesh->positions.size() * stride_);
  for (std::size_t i = 0; i < draw.mesh->positions.size(); ++i) {
    const ClipVertex vertex = shading.shade_vertex(i);
    numbers_.insert(numbers_.end(), vertex.clip.begin(), vertex.clip.end());
    std::copy_n(vertex.varyings.begin(), stride_ - vertex.clip.size(), back_inserter(numbers_));
  }
}

std::vector<std::string> VertexTable::column_names() const {
  std::vector<std::string> names{"vertex"};
  for (const NumberRun& field : fields_) {
    for (int i = 0; i < field.size; ++i) names.push_back(component_name(field.name, i, field.size));
  }
  return names;
}

// Formats each number twice, since a million rows of kept cells would take gigabytes.
std::string VertexTable::text() const {
  const std::vector<std::string> names = column_names();
  const auto cell = [&](std::size_t row, std::size_t column) {
    if (row == 0) return names[column];
    return column == 0 ? std::to_string(row - 1) : short_number((*this)[row - 1][column - 1]);
  };
  std::vector<std::size_t> widths(names.size());
  for (std::size_t row = 0; row <= size(); ++row) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], cell(row, i).size());
  }
  std::string text;
  for (std::size_t row = 0; row <= size(); ++row) {
    for (std::size_t i = 0; i < widths.size(); ++i) {
      text += fmt::format("{:>{}}{}", cell(row, i), widths[i], i + 1 < widths.size() ? "  " : "\n");
    }
  }
  return text;
}

std::string VertexTable::csv() const {
  std::string text = csv_line(column_names());
  for (std::size_t i = 0; i < size(); ++i) {
    text += std::to_string(i);
    for (const float number : (*this)[i]) text += ',' + exact_number(number);
    text += '\n';
  }
  return text;
}

Json VertexTable::json() const {
  Json list = Json::array();
  for (std::size_t i = 0; i < size(); ++i) {
    Json vertex = Json::object();
    for (const NumberRun& field : fields_) {
      const std::span value = (*this)[i].subspan(field.first, field.size);
      vertex.set(field.name, field.size == 1 ? Json(value[0]) : Json(value));
    }
    list.push(vertex);
  }
  return list;
}

}  // namespace plumbline::detail
