#include "inspect/trace/data/data_sink.hpp"

namespace plumbline::detail {

void JsonSink::open(std::string_view key, Container container) {
  open_.push_back({std::string(key), container,
                   container == Container::Array ? Json::array() : Json::object()});
}

void JsonSink::close() {
  const Unfinished finished = std::move(open_.back());
  open_.pop_back();
  add(finished.key, finished.value);
}

void JsonSink::add(std::string_view key, const Json& value) {
  Unfinished& parent = open_.back();
  parent.container == Container::Array ? parent.value.push(value) : parent.value.set(key, value);
}

}  // namespace plumbline::detail
