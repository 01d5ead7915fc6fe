// What of the port stands for what of the original.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "verdict/diff/side.hpp"

namespace plumbline::detail::diff {

enum class PortKind { Attribute, Parameter, Texture, Varying };

std::string_view kind_name(PortKind kind);

/// A run of the draw's uniform slots, for a parameter that the other side has built in.
struct Builtin {
  std::string_view name;
  int slot;
  int size;
  std::string_view stems;  ///< of the names that surely mean it
};

std::span<const Builtin> linkable_builtins();

struct Link {
  PortKind kind;
  /// With a `builtin`, one of the two is empty.
  std::string original;
  std::string port;
  std::string_view how{};  ///< "name", "semantic", "values", "place" or "you"
  const Builtin* builtin = nullptr;
  int offset = 0;  ///< the port's numbers are the original's from this one on
  bool is_transposed = false;
};

using Links = std::vector<Link>;

/// Null if there is none.
const Link* link_of_port(const Links& links, PortKind kind, std::string_view name);
const Link* link_of_original(const Links& links, PortKind kind, std::string_view name);

/// An attribute, a parameter, a texture or a varying that a side declares.
struct Declared {
  PortKind kind;
  std::string name;
  int size = 1;            ///< for a texture, its shape
  bool is_read = false;    ///< by a stage that runs
  std::string semantic{};  ///< of an attribute or a varying
  StandardAttribute standard = StandardAttribute::None;
  int first = 0;             ///< its first input or slot, or a texture's index; -1 if it has none
  bool has_default = false;  ///< of a parameter; a texture has one if it reads the frame
  int matrix_side = 0;       ///< 2 to 4 for a square matrix
  /// Of the original, against a lone fragment stage: the port has no need of it.
  bool only_feeds_varyings = false;
};

/// In the source's order. Varyings are listed only if the two sides must exchange or compare them.
std::vector<Declared> declarations(const Pair& pair, const Side& side);

/// Null if there is none.
const Declared* find_declared(const std::vector<Declared>& all, PortKind kind,
                              std::string_view name);

}  // namespace plumbline::detail::diff
