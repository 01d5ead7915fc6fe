#pragma once

#include <string>

#include "gpu/vertex_check.hpp"
#include "tests/gpu/drivers.hpp"

namespace plumbline::test {

/// The runner's warnings, a line each, and then "pass", or else what is wrong; or the error.
inline std::string judged_on(detail::ports::Gpu& gpu, const Scene& scene,
                             const detail::ports::PortChoice& choice = {}) {
  using namespace detail::ports;
  try {
    const auto prepared = gpu.prepare(scene, choose_ports(scene, choice));
    const VertexCheck check = check_vertices(scene, *prepared, Profile::Portable);
    std::string found;
    for (const std::string& warning : prepared->warnings()) found += warning + '\n';
    if (check.first_wrong) return found + describe(scene, *check.first_wrong);
    return found + (verify(scene, prepared->image()).pass ? "pass" : "wrong pixels");
  } catch (const Error& problem) {
    return problem.what();
  }
}

}  // namespace plumbline::test
