// Typed access to the JSON of a glTF file. Errors give the path within it, as in "nodes[2].mesh".
#pragma once

#include <cstddef>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// A value, present or not. Each reader throws `Error` if it is absent or of another type.
class GltfValue {
 public:
  GltfValue() = default;
  static GltfValue parse(std::string_view text);

  explicit operator bool() const { return json_ != nullptr; }
  const std::string& path() const { return path_; }
  [[noreturn]] void fail(std::string_view cause) const;

  /// An absent object or list reads as empty.
  GltfValue operator[](const std::string& key) const;
  std::vector<std::string> keys() const;
  std::size_t size() const;
  GltfValue at(std::size_t index) const;

  /// The value as an index into `list`.
  std::size_t index_in(const GltfValue& list) const;
  /// The entry of this list that `index` names.
  GltfValue named_by(const GltfValue& index) const { return at(index.index_in(*this)); }

  /// Below 2^32. glTF allows 3.0 for 3.
  std::size_t whole() const;
  std::size_t whole_or(std::size_t fallback) const { return *this ? whole() : fallback; }
  double number_or(double fallback) const;
  bool is_true() const;
  bool is_object() const;
  const std::string& text() const;
  /// Fills `values` from a list of their length, and leaves them if it is absent.
  void read_numbers(std::span<double> values) const;

 private:
  GltfValue(std::shared_ptr<const nlohmann::json> json, std::string path)
      : json_(std::move(json)), path_(std::move(path)) {}
  void expect(bool right_type, std::string_view expected) const;

  std::shared_ptr<const nlohmann::json> json_;  ///< shares the ownership of the whole document
  std::string path_;
};

}  // namespace plumbline::detail
