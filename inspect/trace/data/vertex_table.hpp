// All that a draw's vertex shader outputs.
#pragma once

#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <vector>

#include "files/json.hpp"
#include "inspect/trace/fields.hpp"

namespace plumbline::detail {

class VertexTable {
 public:
  /// Runs the vertex stage on the plain path, for one instance or for each. The scene must be
  /// valid.
  VertexTable(const Scene& scene, const Draw& draw, std::optional<std::size_t> instance = {});

  std::size_t size() const { return numbers_.size() / stride_; }
  /// The clip position, the varyings with their twins, and any point size.
  std::span<const float> operator[](std::size_t row) const {
    return std::span(numbers_).subspan(row * stride_, stride_);
  }

  std::string text() const;
  std::string csv() const;
  Json json() const;

 private:
  std::vector<std::string> column_names() const;
  std::vector<std::string> cells(std::size_t row, bool is_exact) const;
  std::size_t instance_of(std::size_t row) const { return first_instance_ + row / vertex_count_; }

  std::vector<NumberRun> fields_;
  std::size_t stride_;
  std::size_t vertex_count_;
  std::size_t first_instance_;
  bool is_instanced_;
  std::vector<float> numbers_;
};

}  // namespace plumbline::detail
