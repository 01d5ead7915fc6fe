#include <fmt/core.h>

#include "language/lower/stage/stage_io.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {

void StageIo::write(const StagePort& port, const Value& value) {
  for (const Leaf& leaf : leaves_of(port)) {
    std::vector<NodeId> nodes;
    for (const int offset : leaf.offsets) nodes.push_back(value.nodes[offset]);
    const bool is_unwritten =
        std::ranges::all_of(nodes, [&](NodeId id) { return graph_.is_undefined(id); });
    if (is_unwritten && (leaf.name.starts_with("gl_") || stage_ == link::StageKind::Fragment))
      continue;
    has_sv_position_ |= leaf.semantic.word == "SV_POSITION";
    outputs_.emplace_back(leaf, std::move(nodes));
  }
}

const link::VaryingLink& StageIo::add_varying(const Leaf& leaf, std::vector<bool> is_written) {
  ShaderCode& code = linkage_.code;
  const bool has_twin = kind_of(leaf.type.scalar) != NumberKind::Float;
  linkage_.varyings.push_back({leaf.semantic, leaf.layout_location, code.varyings.size(),
                               code.varying_count, has_twin, std::move(is_written)});
  for (int i = 0; i < (has_twin ? 2 : 1); ++i) {
    code.varyings.push_back({i == 0 ? leaf.name : leaf.name + std::string(kRemainderSuffix),
                             leaf.type.size(), leaf.interpolation, leaf.centroid});
    code.varying_semantics.push_back(i == 0 ? leaf.semantic.text() : "");
    code.varying_count += leaf.type.size();
  }
  if (code.varying_count > kMaxVaryings) {
    fail(leaf.location,
         fmt::format("with '{}', the varyings hold more than {} numbers", leaf.name, kMaxVaryings));
  }
  return linkage_.varyings.back();
}

void StageIo::write_vertex_output(const Leaf& leaf, const std::vector<NodeId>& nodes) {
  const Scalar scalar = leaf.type.scalar;
  std::vector<NodeId> floats;
  std::vector<bool> is_written;
  for (const NodeId id : nodes) {
    floats.push_back(values_.convert(id, scalar, Scalar::Float));
    is_written.push_back(!graph_.is_undefined(id));
  }
  const std::string& word = leaf.semantic.word;
  if (word == "SV_POSITION" || word == "HPOS" ||
      (leaf.semantic.text() == "POSITION0" && !has_sv_position_)) {
    if (floats.size() != 4) {
      fail(leaf.location, fmt::format("the position has 4 numbers, not {}; if it is for a geometry "
                                      "shader, those are not supported",
                                      floats.size()));
    }
    if (std::ranges::count(is_written, true) > 0) first_output_ = floats;
  } else if (word == "PSIZE") {
    if (is_written[0]) results_.point_size = floats[0];
  } else if (is_among(word, word_list("SV_CLIPDISTANCE", "SV_CULLDISTANCE",
                                      "SV_RENDERTARGETARRAYINDEX", "SV_VIEWPORTARRAYINDEX"))) {
    fail(leaf.location, fmt::format("'{}' ({}) is not supported", leaf.name, word));
  } else {
    // OpenGL's old colours are clamped on their way.
    for (NodeId& id : floats)
      id = leaf.name.starts_with("gl_") && word == "COLOR" ? graph_.apply(Op::Saturate, id) : id;
    varying_outputs_.insert(varying_outputs_.end(), floats.begin(), floats.end());
    if (!add_varying(leaf, is_written).has_twin) return;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const NodeId lost = is_written[i]
                              ? graph_.apply(Op::IntSubtract, nodes[i],
                                             values_.convert(floats[i], Scalar::Float, scalar))
                              : graph_.whole(0);
      varying_outputs_.push_back(
          graph_.apply(Op::IntToFloat, graph_.reinterpret(lost, NumberKind::Int)));
    }
  }
}

void StageIo::write_fragment_output(const Leaf& leaf, const std::vector<NodeId>& nodes) {
  const std::string& word = leaf.semantic.word;
  if (leaf.type.scalar != Scalar::Float)
    fail(leaf.location, "the target holds colours: an output of whole numbers is not supported");
  if (word == "DEPTH" || word.starts_with("SV_DEPTH")) {
    results_.depth = nodes[0];
    return;
  }
  if (!word.empty() && word != "COLOR" && word != "SV_TARGET") {
    fail(leaf.location, fmt::format("a fragment's output {} is not supported", word));
  }
  const int target = word.empty() ? leaf.layout_location.value_or(first_output_.empty() ? 0 : 1)
                                  : leaf.semantic.number;
  if (target > 0) {
    return linkage_.warn(fmt::format("{}: there is one render target, so '{}' goes nowhere",
                                     place_text(leaf.location), leaf.name));
  }
  first_output_ = nodes;
  while (first_output_.size() < 4) first_output_.push_back(graph_.truth(first_output_.size() == 3));
}

NodeId StageIo::fails_alpha_test(const AlphaTest& test) {
  if (test.test == DepthTest::Never || test.test == DepthTest::Always)
    return graph_.truth(test.test == DepthTest::Never);
  constexpr std::array kOps{Op::Less,    Op::Equal,    Op::LessEqual,
                            Op::Greater, Op::NotEqual, Op::GreaterEqual};
  if (test.location.file != nullptr) graph_.location = test.location;
  NodeId reference = graph_.constant(test.reference);
  if (!test.property.empty()) {
    const link::UniformEntry& entry =
        linkage_.uniforms.property(test.property) != nullptr
            ? *linkage_.uniforms.property(test.property)
            : linkage_.uniforms.parameter(test.property, numeric_type(Scalar::Float),
                                          graph_.location, std::nullopt);
    reference = graph_.source(Op::Uniform, entry.first_slot);
  }
  const NodeId alpha = graph_.apply(Op::Saturate, first_output_[3]);
  const NodeId fails = graph_.apply(
      Op::Not, graph_.apply(kOps[static_cast<std::size_t>(test.test) - 1], alpha, reference));
  graph_.mark(Mark::Kind::Discard, "the alpha test fails", {fails}, graph_.truth(true));
  return fails;
}

void StageIo::finish(NodeId discarded) {
  ShaderCode& code = linkage_.code;
  const bool is_vertex = stage_ == link::StageKind::Vertex;
  graph_.precision = DeclaredPrecision::Full;
  for (const auto& [leaf, nodes] : outputs_) {
    is_vertex ? write_vertex_output(leaf, nodes) : write_fragment_output(leaf, nodes);
  }
  if (first_output_.empty() && is_vertex) {
    graph_.fail(
        dialect_ == Dialect::Glsl
            ? "the vertex stage never writes gl_Position"
            : "the vertex stage writes no output with the semantic SV_Position or POSITION");
  }
  if (first_output_.empty()) {
    first_output_.assign(4, graph_.constant(0));
    if (code.info.state.color_mask != std::array<bool, 4>{})
      linkage_.warn(
          fmt::format("{}: the fragment stage writes no colour", place_text(graph_.location)));
    code.info.state.color_mask = {};
  }
  if (std::ranges::any_of(first_output_, [&](NodeId id) { return graph_.is_undefined(id); })) {
    linkage_.warn(fmt::format("{}: a part of the {} is never given a value, so it counts as 0",
                              place_text(graph_.location), is_vertex ? "position" : "colour"));
  }
  if (const auto& use = graph_.undefined_use()) {
    linkage_.warn(fmt::format(
        "{}: a variable is used here before it has a value, so it counts as 0", place_text(*use)));
  }
  if (!is_vertex && linkage_.source.alpha_test)
    discarded = graph_.apply(Op::Or, discarded, fails_alpha_test(*linkage_.source.alpha_test));
  if (!graph_.is_false(discarded)) results_.discard = discarded;
  results_.outputs = first_output_;
  results_.outputs.insert(results_.outputs.end(), varying_outputs_.begin(), varying_outputs_.end());
  close_gaps((is_vertex ? code.vertex : code.fragment) = graph_.finish(results_));
  for (const auto& source : graph_.sources()) {
    if (std::ranges::find(code.sources, source) == code.sources.end())
      code.sources.push_back(source);
  }
}

}  // namespace plumbline::detail::language::lower
