// Traces describe themselves once, to a sink. One sink makes the JSON of `--json`; another packs
// the same data, a million times over, for the page.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "files/json.hpp"

namespace plumbline::detail {

/// Takes the parts of one JSON object in order. In an array, keys are ignored.
class DataSink {
 public:
  virtual ~DataSink() = default;

  /// How a sink that saves space may round a number: to four digits, to 256ths, or not at all.
  enum class Digits { Some, Weight, Exact };
  enum class Container { Object, Array };

  virtual void open(std::string_view key, Container container) = 0;
  virtual void close() = 0;
  virtual void number(std::string_view key, float value, Digits digits) = 0;
  virtual void wide_number(std::string_view key, double value) = 0;
  virtual void integer(std::string_view key, std::int64_t value) = 0;
  virtual void flag(std::string_view key, bool value) = 0;
  virtual void text(std::string_view key, std::string_view value) = 0;
  virtual void null(std::string_view key) = 0;

  void object(std::string_view key, auto&& write_members) {
    open(key, Container::Object);
    write_members();
    close();
  }

  void array(std::string_view key, const auto& range, auto&& write_element) {
    open(key, Container::Array);
    for (const auto& element : range) write_element(element);
    close();
  }

  void objects(std::string_view key, const auto& range, auto&& write_members) {
    array(key, range, [&](const auto& element) { object("", [&] { write_members(element); }); });
  }

  void integers(std::string_view key, const auto& range) {
    array(key, range, [&](auto value) { integer("", static_cast<std::int64_t>(value)); });
  }

  void numbers(std::string_view key, std::span<const float> values) {
    array(key, values, [&](float value) { number("", value, Digits::Some); });
  }

  template <glm::length_t kLength>
  void numbers(std::string_view key, const glm::vec<kLength, float, glm::defaultp>& vector) {
    numbers(key, {&vector.x, kLength});
  }

  /// One number stands alone, and several make a list.
  void value(std::string_view key, std::span<const float> values) {
    values.size() == 1 ? number(key, values[0], Digits::Some) : numbers(key, values);
  }
};

class JsonSink : public DataSink {
 public:
  const Json& json() const { return open_.front().value; }

  void open(std::string_view key, Container container) override;
  void close() override;
  void number(std::string_view key, float value, Digits /*digits*/) override { add(key, value); }
  void wide_number(std::string_view key, double value) override { add(key, value); }
  void integer(std::string_view key, std::int64_t value) override { add(key, value); }
  void flag(std::string_view key, bool value) override { add(key, value); }
  void text(std::string_view key, std::string_view value) override { add(key, value); }
  void null(std::string_view key) override { add(key, nullptr); }

 protected:
  void add(std::string_view key, const Json& value);

 private:
  struct Unfinished {
    std::string key;
    Container container;
    Json value;
  };
  std::vector<Unfinished> open_{{"", Container::Object, Json::object()}};
};

}  // namespace plumbline::detail
