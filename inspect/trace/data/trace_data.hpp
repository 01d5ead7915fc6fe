// The JSON of traces. Each function writes members into the object that `sink` has open.
#pragma once

#include <plumbline/trace.hpp>
#include <span>
#include <string_view>

#include "inspect/trace/data/data_sink.hpp"
#include "inspect/trace/precision.hpp"

namespace plumbline::detail {

/// "written", "culled", "discarded", "depth", "stencil" or "coverage".
std::string_view name_of(FragmentOutcome outcome);

void describe(DataSink& sink, const VertexTrace& trace);
void describe(DataSink& sink, const FragmentTrace& fragment);
void describe(DataSink& sink, const PrecisionReport& report);

/// Only which triangle it was and what became of it.
void describe_in_outline(DataSink& sink, const FragmentTrace& fragment);

/// `precision` is empty, or has a report for each fragment.
void describe(DataSink& sink, const PixelHistory& history,
              std::span<const PrecisionReport> precision);

}  // namespace plumbline::detail
