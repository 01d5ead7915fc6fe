#include "tests/support/random_program.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>
#include <vector>

#include "tests/support/random.hpp"

namespace plumbline::test {
namespace {

class ProgramWriter {
 public:
  ProgramWriter(std::uint32_t seed, ProgramDialect dialect)
      : random_(seed), is_glsl_(dialect == ProgramDialect::Glsl) {}

  std::string program() {
    text_ = is_glsl_ ? "#version 450\nin vec4 color;\nout vec4 exact, whole, soft;\n" : "";
    // Brings a float back to a quarter from -8 to 8, exactly.
    for (int width = 1; width <= 4; ++width) {
      line(
          "{0} q({0} x) {{ x = floor(x * 4.0) * 0.25; return x - 16.0 * floor(x * 0.0625 + 0.5); "
          "}}",
          name({kFloat, width}));
    }
    line("struct Bag {{ {} v; int n; float list[4]; }};", name({kFloat, 3}));
    line("{}int counter = {};", is_glsl_ ? "" : "static ", random_.integer(0, 9));
    for (int count = random_.integer(1, 3); count > 0; --count) helper();
    entry();
    return text_;
  }

 private:
  enum Scalar { kFloat, kInt, kUint, kBool };
  struct Type {
    Scalar scalar;
    int width;
    bool operator==(const Type&) const = default;
  };
  struct Variable {
    std::string name;
    Type type;
    bool is_writable = true;
  };
  /// `result fN(in first, inout second, out third)`
  using Signature = std::array<Type, 4>;

  template <class... Parts>
  void line(fmt::format_string<Parts...> format, Parts&&... parts) {
    text_ += fmt::format(format, std::forward<Parts>(parts)...) + '\n';
  }

  /// Fills in one of the patterns, "BOTH" or "GLSL #HLSL". Each `$` takes a new expression of the
  /// letter's type, with the wanted width if it is a small letter, and else a single number. `@` is
  /// the wanted type's name.
  std::string fill(std::initializer_list<std::string_view> patterns, Type type, int depth) {
    std::string_view pattern =
        patterns.begin()[random_.integer(0, static_cast<int>(patterns.size()) - 1)];
    if (const std::size_t bar = pattern.find(" #"); bar != std::string_view::npos) {
      pattern = is_glsl_ ? pattern.substr(0, bar) : pattern.substr(bar + 2);
    }
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] != '$') {
        text += pattern[i] == '@' ? name(type) : std::string(1, pattern[i]);
        continue;
      }
      const auto kind = static_cast<int>(std::string_view("fiubFIUB").find(pattern[++i]));
      text += expression({static_cast<Scalar>(kind % 4), kind < 4 ? type.width : 1}, depth - 1);
    }
    return text;
  }

  std::string name(Type type) const {
    constexpr std::array kNames{"float", "int", "uint", "bool"};
    constexpr std::array kVectors{"vec", "ivec", "uvec", "bvec"};
    if (type.width == 1) return kNames[type.scalar];
    return fmt::format("{}{}", (is_glsl_ ? kVectors : kNames)[type.scalar], type.width);
  }

  Type any_type() {
    return {random_.one_in(2) ? kFloat : random_.up_to(kBool), random_.integer(1, 4)};
  }
  std::string new_name() { return fmt::format("v{}", ++names_); }

  std::string letters(int count, int width, bool are_distinct) {
    std::string set = std::string(random_.one_in(2) ? "xyzw" : "rgba").substr(0, width);
    std::string chosen;
    while (count-- > 0) {
      const int at = random_.integer(0, static_cast<int>(set.size()) - 1);
      chosen += set[at];
      if (are_distinct) set.erase(at, 1);
    }
    return chosen;
  }

  std::string from_parts(Type type, int depth) {
    std::vector<std::string> parts;
    for (int left = type.width; left > 0;) {
      const int width = random_.integer(1, std::min(left, std::max(1, type.width - 1)));
      parts.push_back(expression({type.scalar, width}, depth - 1));
      left -= width;
    }
    return fmt::format("{}({})", name(type), fmt::join(parts, ", "));
  }

  std::string leaf(Type type) {
    for (int attempt = 0; attempt < 6 && !scope_.empty(); ++attempt) {
      const Variable& variable = scope_[random_.integer(0, static_cast<int>(scope_.size()) - 1)];
      if (variable.type == type && random_.one_in(2)) return variable.name;
      if (variable.type.scalar == type.scalar && variable.type.width > 1)
        return variable.name + '.' + letters(type.width, variable.type.width, false);
    }
    if (type.width > 1) return from_parts(type, 0);
    const int number = random_.integer(-32, 31);
    if (type.scalar == kFloat) return fmt::format("({:.2f})", number / 4.0);
    if (type.scalar == kBool) return number < 0 ? "false" : "true";
    return type.scalar == kInt ? fmt::format("({})", number)
                               : fmt::format("{}u", random_.integer(0, 1 << 30));
  }

  std::string matrix(int size, int depth) {
    std::vector<std::string> parts(size);
    for (std::string& part : parts) part = expression({kFloat, size}, depth - 2);
    const std::string made = fmt::format(
        "{}({})", is_glsl_ ? fmt::format("mat{}", size) : fmt::format("float{0}x{0}", size),
        fmt::join(parts, ", "));
    return random_.one_in(3) ? "transpose(" + made + ")" : made;
  }

  std::string of_matrices(Type type, int depth) {
    const std::string first = matrix(type.width, depth);
    const std::string vector = expression(type, depth - 1);
    switch (random_.integer(0, 3)) {
      case 0:
        return is_glsl_ ? fmt::format("q({} * {})", first, vector)
                        : fmt::format("q(mul({}, {}))", first, vector);
      case 1:
        return is_glsl_ ? fmt::format("q({} * {})", vector, first)
                        : fmt::format("q(mul({}, {}))", vector, first);
      case 2: return fmt::format("q({} * determinant({}))", vector, matrix(2, depth));
      default: break;
    }
    const std::string second = matrix(type.width, depth);
    return is_glsl_ ? fmt::format("q(({} * {})[1])", first, second)
                    : fmt::format("q(mul({}, {})[1])", first, second);
  }

  std::string of_floats(Type type, int depth) {
    if (type.width > 1 && random_.one_in(10)) return of_matrices(type, depth);
    if (type.width == 3 && random_.one_in(6))
      return fill({"q(cross($f, $f))", "bag.v"}, type, depth);
    if (type.width == 1 && random_.one_in(3)) {
      return fill({"q(dot($f, $f))", "bag.list[$I & 3]", "$f[$I & 1] #q($f)[$I & 1]"},
                  {kFloat, random_.integer(2, 4)}, depth);
    }
    return fill({"q($f + $f)",
                 "q($f - $F * $f)",
                 "q($F * $f)",
                 "(-$f)",
                 "abs($f)",
                 "min($f, $f)",
                 "max($f, $F)",
                 "floor($f)",
                 "ceil($f)",
                 "trunc($f)",
                 "step($f, $f) #@(step($f, $f))",
                 "clamp($f, -2.0, 3.5)",
                 "fract($f) #frac($f)",
                 "q(mix($f, $f, $F)) #q(lerp($f, $f, $F))",
                 "mod($f, 4.0) #saturate($f)",
                 "sign($f) #q(mad($f, $f, $f))",
                 "roundEven($f) #q($f + $b)",
                 "q(reflect($f, $f)) #q($f * $f)",
                 "@(($i & 15) - 8) #q($f + ($i & 7))",
                 "@($b)",
                 "mix($f, $f, $b) #($b ? $f : $f)",
                 "q($f / 2.0)"},
                type, depth);
  }

  std::string of_wholes(Type type, int depth) {
    if (type == Type{kInt, 1} && random_.one_in(6)) return random_.one_in(2) ? "bag.n" : "counter";
    if (type.scalar == kUint) {
      return fill({"($u + $u)", "($u * $U - $u)", "($u ^ $u >> ($U & 31u))", "($u << ($u & 31u))",
                   "($u / (($u & 255u) + 1u))", "($u % (($U & 255u) + 1u))", "min($u, $u)", "@($i)",
                   "@(abs($f))", "bitfieldReverse($u) #reversebits($u)",
                   "@(bitCount($u)) #countbits($u)", "bitfieldExtract($u, $I & 15, 7) #(~$u)"},
                  type, depth);
    }
    return fill({"($i + $i * $I)", "($i - $i - $i)", "($i & $i | $i ^ $I)", "(~$i)", "(-$i)",
                 "($i >> ($I & 31))", "($i / (($i & 7) + 1))", "(($i & 1023) % (($I & 7) + 1))",
                 "max($i, $i)", "clamp($i, -9, 99)", "abs($i >> 1)", "@($f)", "@($u)", "@($b)",
                 "findMSB($i) #($i << 3)", "findLSB($u) #asint($u)"},
                type, depth);
  }

  std::string of_bools(Type type, int depth) {
    if (type.width > 1) {
      return fill(
          {"lessThan($f, $f) #(q($f) < $f)", "greaterThanEqual($i, $i) #($i + counter >= $i)",
           "notEqual($u, $u) #($u + uint(counter) != $u)", "not($b) #(!$b)", "@($f)"},
          type, depth);
    }
    if (random_.one_in(4))
      return fill({"any($b)", "all($b)", "($i == $i) #all($i + counter == $i)"},
                  {kBool, random_.integer(2, 4)}, depth);
    return fill({"($f < $f)", "($f >= $f)", "($f == $f)", "($i <= $i)", "($i > $i)", "($u < $u)",
                 "($b && $b || $b)", "(!$b)", "($b ^^ $b) #($b != $b)"},
                type, depth);
  }

  std::string expression(Type type, int depth) {
    if (depth <= 0 || random_.one_in(6)) return leaf(type);
    switch (random_.integer(0, 11)) {
      case 0: return from_parts(type, depth);
      case 1: {
        const int width = random_.integer(2, 4);
        const std::string longer = expression({type.scalar, width}, depth - 1);
        return longer + '.' + letters(type.width, width, false);
      }
      case 2: return fill({fmt::format("($B ? ${0} : ${0})", "fiub"[type.scalar])}, type, depth);
      default:
        return type.scalar == kFloat  ? of_floats(type, depth)
               : type.scalar == kBool ? of_bools(type, depth)
                                      : of_wholes(type, depth);
    }
  }

  std::string declare(Type type) {
    // HLSL cuts a longer vector, and spreads a number.
    const int width = is_glsl_ || !random_.one_in(4) ? type.width : random_.one_in(2) ? 1 : 4;
    const std::string value = expression({type.scalar, width}, 3);
    scope_.push_back({new_name(), type});
    line("{} {} = {};", name(type), scope_.back().name, value);
    return scope_.back().name;
  }

  void assignment() {
    Variable target = scope_[random_.integer(0, static_cast<int>(scope_.size()) - 1)];
    if (!target.is_writable || random_.one_in(6)) {
      return line("{};", fill({"bag.list[$I & 3] = $F", "bag.n ^= $I", "counter += $I",
                               "bag.v[$I & 1] = $F", "counter--"},
                              {}, 3));
    }
    if (target.type.width > 1 && random_.one_in(2)) {
      const int width = random_.integer(1, target.type.width);
      target = {target.name + '.' + letters(width, target.type.width, true),
                {target.type.scalar, width}};
    }
    const bool is_whole = target.type.scalar == kInt || target.type.scalar == kUint;
    const std::string sign = is_whole ? fill({"=", "+=", "*=", "-=", "|=", "^="}, {}, 0) : "=";
    line("{} {} {};", target.name, sign, expression(target.type, 3));
  }

  void call() {
    const int index = random_.integer(0, static_cast<int>(helpers_.size()) - 1);
    const auto [result, first, second, third] = helpers_[index];
    const std::string changed = declare(second);
    const std::string filled = declare(third);
    const std::string given = expression(first, 2);
    scope_.push_back({new_name(), result});
    line("{} {} = f{}({}, {}, {}, bag);", name(result), scope_.back().name, index, given, changed,
         filled);
  }

  void loop(int depth) {
    const std::string round = new_name();
    const std::string count = fill({"3", "11", "($I & 7)"}, {}, 2);
    const bool is_for = !random_.one_in(3);
    line("{{ int {}_count = {};", round, count);
    is_for ? line("for (int {0} = 0; {0} < {0}_count; {0}++)", round)
           : line("int {} = 0; do", round);
    scope_.push_back({round, {kInt, 1}, false});
    ++loop_depth_;
    block(depth);
    --loop_depth_;
    scope_.pop_back();
    text_ += is_for ? "}\n" : fmt::format("while (++{0} < {0}_count); }}\n", round);
  }

  void choice(int depth) {
    line("switch ({} & 3) {{", expression({kInt, 1}, 2));
    const int default_case = random_.integer(0, 5);
    for (int label = 0; label < 3; ++label) {
      text_ += label == default_case ? "default:" : fmt::format("case {}:", label);
      block(depth);
      if (label == 2 || !random_.one_in(3)) line("break;");
    }
    line("}}");
  }

  void statement(int depth) {
    const int kind = random_.integer(0, depth > 0 ? 11 : 6);
    if (kind == 0) {
      declare(any_type());
    } else if (kind == 1 && !helpers_.empty()) {
      call();
    } else if (kind == 2 && loop_depth_ > 0) {
      line("{}", fill({"if ($B) break;", "if ($B) continue;"}, {}, 3));
    } else if (kind == 3 && result_.width > 0) {
      const std::string test = expression({kBool, 1}, 2);
      line("if ({}) return {};", test, expression(result_, 2));
    } else if (kind <= 6) {
      assignment();
    } else if (kind <= 8) {
      line("if ({})", expression({kBool, 1}, 2));
      block(depth - 1);
      if (kind == 8) line("else");
      if (kind == 8) block(depth - 1);
    } else {
      kind == 9 ? choice(depth - 1) : loop(depth - 1);
    }
  }

  void block(int depth) {
    const std::size_t outer = scope_.size();
    line("{{");
    for (int count = random_.integer(1, 3); count > 0; --count) statement(depth);
    line("}}");
    scope_.resize(outer);
  }

  void helper() {
    const Signature signature{any_type(), any_type(), any_type(), any_type()};
    line("{} f{}({} a, inout {} b, out {} c, inout Bag bag) {{", name(signature[0]),
         helpers_.size(), name(signature[1]), name(signature[2]), name(signature[3]));
    scope_ = {{"a", signature[1]}, {"b", signature[2]}};
    line("c = {};", expression(signature[3], 2));
    scope_.push_back({"c", signature[3]});
    result_ = signature[0];
    for (int count = random_.integer(1, 3); count > 0; --count) statement(1);
    line("return {};\n}}", expression(result_, 3));
    helpers_.push_back(signature);
  }

  void entry() {
    text_ += is_glsl_
                 ? "void main() {\n"
                 : "void vert(float4 color : COLOR, out float4 exact : TEXCOORD0, out float4 whole "
                   ": TEXCOORD1,\n"
                   "          out float4 soft : TEXCOORD2, out float4 position : SV_Position) {\n";
    const std::string floats = name({kFloat, 4});
    line(
        "Bag bag; bag.v = color.wzy; bag.n = int(color.x * 99.0); for (int i = 0; i < 4; ++i) "
        "bag.list[i] = color[i];");
    line("{0} f = color; {1} n = {1}(color * 1000.0); {2} u = {2}(n) * 2654435761u;", floats,
         name({kInt, 4}), name({kUint, 4}));
    scope_ = {{"f", {kFloat, 4}}, {"n", {kInt, 4}}, {"u", {kUint, 4}}};
    result_ = {};
    for (int count = random_.integer(4, 8); count > 0; --count) statement(2);
    // Every variable has a say in the outputs.
    for (const Variable& variable : scope_) {
      const std::string part = variable.type.width == 1
                                   ? variable.name
                                   : variable.name + '.' + letters(4, variable.type.width, false);
      line("n = n * 31 + {}({} {});", name({kInt, variable.type.width == 1 ? 1 : 4}), part,
           variable.type.scalar == kFloat ? "* 4.0" : "");
    }
    line(
        "exact = q(f + {0}(bag.v, bag.n & 7) + 2.0 * {0}(bag.list[0], bag.list[1], bag.list[2], "
        "bag.list[3]));",
        floats);
    line("whole = {}((n ^ n >> 16 ^ counter) & 65535);", floats);
    line("soft = {};",
         fill({"sin($f) + cos($f)", "exp($f * 0.25) - exp2($f * 0.5)",
               "log(abs($f) + 1.0) + log2(abs($f) + 2.0)", "pow(abs($f) + 0.5, $f * 0.125)",
               "sqrt(abs($f)) + tan($f * 0.125)",
               "normalize($f + 0.125) * length($f) + distance($f, $f)",
               "smoothstep(-9.0, 9.0, $f) + radians($f)", "asin($f * 0.1) + acos($f * 0.1)",
               "atan($f + 0.125, $f + 0.125) #atan2($f + 0.125, $f + 0.125)",
               "tanh($f) + sinh($f * 0.25)", "inversesqrt(abs($f) + 1.0) #rsqrt(abs($f) + 1.0)",
               "faceforward($f, $f, $f) + atan($f)"},
              {kFloat, 4}, 3));
    line("{} = {}(0, 0, 0, 1);\n}}", is_glsl_ ? "gl_Position" : "position", floats);
  }

  Random random_;
  bool is_glsl_;
  std::string text_;
  std::vector<Variable> scope_;
  std::vector<Signature> helpers_;
  Type result_{};  ///< of width 0 in the entry
  int loop_depth_ = 0;
  int names_ = 0;
};

}  // namespace

std::string random_program(std::uint32_t seed, ProgramDialect dialect) {
  return ProgramWriter(seed, dialect).program();
}

}  // namespace plumbline::test
