// One run of a stage as rows for a terminal: a label, a value and a place in the source.
#pragma once

#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <string_view>

#include "inspect/text_table.hpp"

namespace plumbline::detail {

/// Four of these make a row, so that components line up from one row to the next.
std::string in_cell(std::string_view text);
std::string number_cells(std::span<const float> numbers);
std::string bytes_text(Rgba8 color);

class TraceListing {
 public:
  void heading(std::string text);
  void row(std::string_view label, std::string value, const SourceLine& source = {});
  void line(std::string text) { table_.line(std::move(text)); }

  void values(std::span<const Step> steps, std::string_view prefix = "");
  /// All that happened, in order. Leaves the last steps to `outputs` if they only name those.
  void run(const ShaderTrace& trace, std::span<const TextureLookup> lookups);
  void outputs(const ShaderTrace& trace, std::string_view prefix = "");
  void non_finite(const NonFinite& origin);

  /// Whether `run` would list anything.
  static bool has_run(const ShaderTrace& trace, std::span<const TextureLookup> lookups);

  std::string text() const { return table_.text(); }

 private:
  void branch(const Branch& branch);
  void scope(const Scope& scope);
  void lookup(const TextureLookup& lookup, bool with_texels);

  TextTable table_{"lll"};
  std::size_t depth_ = 0;  ///< of calls and loops
};

}  // namespace plumbline::detail
