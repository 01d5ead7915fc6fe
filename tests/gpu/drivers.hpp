#pragma once

#include <memory>
#include <plumbline/error.hpp>
#include <string>

#include "gpu/gpu.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

struct Lavapipe {
  static constexpr const char* kName = "lavapipe";
};

struct SwiftShader {
  static constexpr const char* kName = "swiftshader";
};

/// Null if the driver is absent. The test is then marked as skipped, and should return.
inline std::unique_ptr<detail::ports::Gpu> gpu_or_skip(const std::string& name = Lavapipe::kName) {
  try {
    return std::make_unique<detail::ports::Gpu>(name);
  } catch (const Error& problem) {
    skip(name + ": " + problem.what());
    return nullptr;
  }
}

}  // namespace plumbline::test
