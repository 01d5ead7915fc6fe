// All that a draw's vertex shader outputs.
#pragma once

#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <vector>

#include "files/json.hpp"
#include "inspect/trace/expression.hpp"

namespace plumbline::detail {

class VertexTable {
 public:
  /// Runs the draw's functor on the plain path. The scene must be valid.
  VertexTable(const Scene& scene, const Draw& draw);

  std::size_t size() const { return numbers_.size() / stride_; }
  /// The clip position, then the varyings.
  std::span<const float> operator[](std::size_t vertex) const {
    return std::span(numbers_).subspan(vertex * stride_, stride_);
  }

  std::string text() const;
  std::string csv() const;
  Json json() const;

 private:
  std::vector<std::string> column_names() const;

  std::vector<NumberRun> fields_;
  std::size_t stride_;
  std::vector<float> numbers_;
};

}  // namespace plumbline::detail
