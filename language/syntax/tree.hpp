// The syntax tree of both dialects. It points into the tokens that it was parsed from. Types are
// checked later, as each function is lowered for its caller.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "language/type.hpp"

namespace plumbline::detail::language::syntax {

struct Expr;
struct StructDecl;

/// The types that only our intrinsics may use. All of a function's `Numbers`, `Floats` and `Wholes`
/// parameters are brought to one shape and one scalar.
enum class Generic : std::uint8_t { None, Any, Numbers, Floats, Wholes, Bools };

struct TypeSpec {
  Type type{};  ///< unless it is a struct
  const StructDecl* structure = nullptr;
  const TypeSpec* element = nullptr;   ///< of a buffer or a texture
  std::vector<const Expr*> lengths{};  ///< of arrays, the outermost first; null where left open
  Generic generic = Generic::None;
  Location location{};
};

struct Expr {
  enum class Kind : std::uint8_t {
    Literal,
    String,
    Name,
    Prefix,
    Postfix,
    Binary,
    Assign,
    Conditional,
    Call,
    Method,  ///< the first operand is the object
    Construct,
    Cast,
    Member,
    Index,
    List,
  };

  Kind kind;
  Location location;
  std::string_view text{};  ///< the name, or the operator
  std::vector<const Expr*> operands{};
  const TypeSpec* type = nullptr;  ///< of a constructor or a cast
  double number = 0;               ///< of a literal
  Scalar scalar = Scalar::Float;
  std::span<const Token> tokens{};
  int height = 1;
  bool follows_declaration = false;  ///< of a call: a function of its name came before it
};

struct Qualifiers {
  bool is_static = false;
  bool is_const = false;
  bool is_uniform = false;
  bool is_in = false;
  bool is_out = false;
  bool is_varying = false;  ///< an output of the vertex stage, or an input of the fragment stage
  bool is_buffer = false;
  bool is_row_major = false;
  bool centroid = false;
  Interpolation interpolation = Interpolation::Smooth;
  std::optional<DeclaredPrecision> precision{};
  std::optional<int> location{};
  std::string_view unsupported{};  ///< a qualifier that we cannot honour
};

struct Variable {
  std::string_view name;
  Location location;
  TypeSpec type;
  Qualifiers qualifiers;
  std::string_view semantic{};
  const Expr* initializer = nullptr;  ///< or a parameter's default
  std::string_view key{};             ///< of a global: its name in `Module::global_named`
};

struct StructDecl {
  std::string_view name;
  std::vector<Variable> members{};
};

struct Stmt {
  enum class Kind : std::uint8_t {
    Block,
    Sequence,  ///< a block without a scope of its own
    Declare,
    Expression,
    If,
    Loop,
    Switch,
    Case,  ///< with no value for `default`
    Break,
    Continue,
    Return,
    Discard,
  };

  Kind kind;
  Location location;
  const Expr* value = nullptr;  ///< or the condition
  /// A block's or a switch's statements; the one or two sides of an `if`; a loop's body.
  std::vector<const Stmt*> body{};
  std::vector<Variable> variables{};
  const Expr* step = nullptr;
  bool tests_first = true;  ///< false for `do`
};

struct Function {
  std::string_view name;
  Location location;
  TypeSpec result;
  std::vector<Variable> parameters{};
  std::string_view semantic{};
  const Stmt* body = nullptr;
  std::vector<std::string_view> subroutine_types{};
  std::optional<Dialect> only_in{};  ///< of an intrinsic
};

struct Module {
  Dialect dialect = Dialect::Hlsl;
  std::deque<Variable> globals;
  /// A member of a GLSL block with an instance name goes by "instance.member".
  std::unordered_map<std::string_view, const Variable*> global_named;
  /// Those that have a body.
  std::unordered_map<std::string_view, std::vector<const Function*>> functions_named;
  /// GLSL's subroutine uniforms, each with its subroutine type. As a global, each is an int.
  std::unordered_map<std::string_view, std::string_view> subroutines;
  /// Every name that is assigned to or passed to an `out` parameter, in any scope.
  std::unordered_set<std::string_view> written_names;

  // These own what the pointers above point to.
  std::deque<Function> functions;
  std::deque<Stmt> statements;
  std::deque<Expr> expressions;
  std::deque<TypeSpec> types;
  std::deque<StructDecl> structs;
  std::deque<std::string> texts;
};

/// The expression as it was written, after macros, shortened if it is long.
std::string source_text(const Expr& expression);

}  // namespace plumbline::detail::language::syntax
