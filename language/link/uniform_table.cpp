#include "language/link/uniform_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::language {

std::map<std::string, std::vector<float>> parameter_entries(const std::string& name,
                                                            const Type& type,
                                                            const std::vector<double>& numbers) {
  const std::vector<NumberType> types =
      number_types(type.kind == Type::Kind::Buffer ? *type.element : type);
  const auto is_whole = [](const NumberType& each) {
    return each.scalar == Scalar::Int || each.scalar == Scalar::Uint;
  };
  std::map<std::string, std::vector<float>> entries;
  std::vector<float>& floats = entries[name];
  floats.assign(numbers.begin(), numbers.end());
  if (std::ranges::none_of(types, is_whole)) return entries;

  std::vector<float>& remainders = entries[name + std::string(kRemainderSuffix)];
  remainders.resize(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const NumberType& each = types[i % types.size()];
    if (!is_whole(each)) continue;
    const bool is_signed = each.scalar == Scalar::Int;
    const double kept = number_in(compute(is_signed ? Op::ToInt : Op::ToUint, floats[i]),
                                  is_signed ? NumberKind::Int : NumberKind::Uint);
    remainders[i] = static_cast<float>(std::trunc(numbers[i]) - kept);
  }
  return entries;
}

namespace link {

UniformTable::UniformTable(const PassSource& source, ShaderCode& code)
    : code_(code), next_slot_(slot::kParameters) {
  for (const Property& given : source.properties) {
    if (given.value.empty() || named_.contains(given.name)) continue;
    UniformEntry& entry =
        supplied(given.name, numeric_type(Scalar::Float, static_cast<int>(given.value.size())), "");
    entry.has_default = true;
    properties_[given.name] =
        &add_parameter(entry, {given.value.begin(), given.value.end()}, given.label);
  }
}

UniformEntry* UniformTable::property(std::string_view name) {
  const auto found = properties_.find(name);
  return found == properties_.end() ? nullptr : found->second;
}

UniformEntry& UniformTable::supplied(const std::string& name, const Type& type,
                                     std::string builtin) {
  UniformEntry*& entry = named_[name];
  if (entry == nullptr)
    entry = &entries_.emplace_back(UniformEntry{{name, type, std::move(builtin)}});
  return *entry;
}

UniformEntry& UniformTable::add_parameter(UniformEntry& entry, const std::vector<double>& numbers,
                                          const std::string& meaning) {
  const Type& type = entry.declared.type;
  for (auto& [name, value] : parameter_entries(entry.declared.name, type, numbers)) {
    (name == entry.declared.name ? entry.first_slot : entry.twin_slot) = next_slot_;
    code_.parameters.push_back({name, std::move(value), meaning,
                                type.kind == Type::Kind::Buffer ? type.element->size() : 0});
    next_slot_ += slot_count(code_.parameters.back());
  }
  return entry;
}

UniformEntry& UniformTable::parameter(const std::string& name, const Type& type,
                                      const Location& location,
                                      const std::optional<std::vector<double>>& default_value) {
  UniformEntry& entry = supplied(name, type, "");
  const auto size_of = [](const Type& of) {
    return of.kind == Type::Kind::Buffer ? -of.element->size() : of.size();
  };
  const Type& earlier = entry.declared.type;
  if (size_of(earlier) != size_of(type) || earlier.kind != type.kind ||
      earlier.scalar != type.scalar) {
    fail(location, fmt::format("the uniform '{}' is declared with another type elsewhere", name));
  }
  if (entry.first_slot >= 0) return entry;
  if (static_cast<std::size_t>(next_slot_) + 2 * type.size() > kMaxSlots / 4) {
    fail(location,
         fmt::format("the uniforms hold more than {} numbers; use a buffer", kMaxSlots / 4));
  }
  entry.has_default = default_value.has_value();
  return add_parameter(entry,
                       default_value.value_or(std::vector<double>(std::max(0, size_of(type)))), "");
}

std::vector<DeclaredUniform> UniformTable::finish() {
  std::vector<bool> is_read(next_slot_);
  for (const Program* program : {&code_.vertex, &code_.fragment}) {
    const std::vector<bool> live = live_nodes(*program);
    for (NodeId id = 0; id < live.size(); ++id) {
      if (live[id] && program->nodes[id].op == Op::Uniform)
        is_read[program->nodes[id].index] = true;
    }
  }
  std::vector<DeclaredUniform> all;
  for (UniformEntry& entry : entries_) {
    for (int i = 0; entry.first_slot >= 0 && i < entry.declared.type.size(); ++i)
      entry.declared.is_read |= is_read[entry.first_slot + i];
    if (entry.first_slot >= 0 && entry.declared.is_read && !entry.has_default)
      code_.unset.push_back(entry.declared.name);
    all.push_back(entry.declared);
  }
  return all;
}

}  // namespace link
}  // namespace plumbline::detail::language
