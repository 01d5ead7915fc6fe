#pragma once

#include <plumbline/error.hpp>
#include <string>
#include <string_view>

namespace plumbline::detail {

/// Calls `function`, whose errors give only the cause, and puts "place: " before them.
template <class Function>
auto with_place(std::string_view place, const Function& function) {
  try {
    return function();
  } catch (const Error& error) {
    throw Error(std::string(place) + ": " + error.what());
  }
}

}  // namespace plumbline::detail
