// Traces for a terminal.
#pragma once

#include <plumbline/trace.hpp>
#include <span>
#include <string>

#include "inspect/trace/precision.hpp"

namespace plumbline::detail {

std::string vertex_text(const Target& target, const VertexTrace& trace);

/// `report` belongs to `trace`.
std::string precision_text(const ShaderTrace& trace, const PrecisionReport& report);

/// `precision` is empty, or has a report for each fragment.
std::string pixel_text(const Scene& scene, const PixelHistory& history,
                       std::span<const PrecisionReport> precision);

}  // namespace plumbline::detail
