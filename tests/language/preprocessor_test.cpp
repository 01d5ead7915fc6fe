#include "language/source/preprocessor.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <plumbline/error.hpp>

#include "tests/support/bad_input.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::detail::language {
namespace {

using Catch::Contains;

std::string words_of_tokens(const std::vector<Token>& tokens) {
  std::string text;
  for (const Token& token : tokens) text.append(text.empty() ? "" : " ").append(token.text);
  return text;
}

/// The tokens, with a space between each two.
std::string preprocessed(const std::string& text) {
  Sources sources;
  return words_of_tokens(preprocess_text(sources, "a.hlsl", text));
}

std::string preprocessed_file(const std::filesystem::path& path,
                              std::vector<std::filesystem::path> include_folders = {}) {
  Sources sources(std::move(include_folders));
  const Excerpt whole{sources.open(path)};
  return words_of_tokens(preprocess(sources, {&whole, 1}).tokens);
}

TEST_CASE("lexer: tokens are maximal", "[source]") {
  CHECK(preprocessed("a>>=b::c^^d+++e") == "a >>= b :: c ^^ d ++ + e");
  CHECK(preprocessed("1.e-3f+.5h-0xE+1 v.x") == "1.e-3f + .5h - 0xE + 1 v . x");
  CHECK(preprocessed("\"a // \\\" b\"c/*d*/e//f") == "\"a // \\\" b\" c e");
  CHECK(preprocessed("ab\\\ncd \\  \ne // f \\\n g\nh") == "abcd e h");
}

TEST_CASE("macros: replacement follows C", "[source]") {
  CHECK(preprocessed("#define A B + A\n#define B A\nA") == "A + A");
  CHECK(preprocessed("#define F(x) [x]\n#define G F\nF G(1) F\n((2, 3)) F()") ==
        "F [ 1 ] [ ( 2 , 3 ) ] [ ]");
  CHECK(preprocessed("#define F (x)\nF") == "( x )");
  CHECK(preprocessed("#define F(x) x(F)\nF(F)") == "F ( F )");
  CHECK(preprocessed("#define F(a) a * G\n#define G(a) F(a)\nF(2)(9)") == "2 * 9 * G");
  CHECK(preprocessed("#define F(x) <x>\nF(\n#if 0\na\n#else\nb\n#endif\n)") == "< b >");
  CHECK(preprocessed("#define A 1\nA\n#undef A\nA\n#define A 2\n#define A 3\nA") == "1 A 3");
  CHECK(preprocessed("__LINE__ __FILE__\n#line 70\n__LINE__") == "1 \"a.hlsl\" 70");
}

TEST_CASE("macros: # and ## and variadic arguments", "[source]") {
  CHECK(preprocessed("#define S(x) #x\n#define T(x) S(x)\n#define N 4\nS(N  + \"a\") T(N)") ==
        R"("N + \"a\"" "4")");
  CHECK(preprocessed("#define J(a, b, c) a ## b ## c\n#define x 0\n#define xy 7\n"
                     "J(x,y,) J(,,) J(1,,2) J(a b,c,d e) J(+,=,)") == "7 12 a bcd e +=");
  CHECK(preprocessed("#define ST(t) t##_ST.xy + t##.w\nST(_Main)") == "_Main_ST . xy + _Main . w");
  CHECK(preprocessed("#define V(f, ...) f(0, ## __VA_ARGS__)\nV(g) V(g, 1, 2)") ==
        "g ( 0 ) g ( 0 , 1 , 2 )");
  CHECK(preprocessed("#define V(rest...) {rest}\nV(1, 2)") == "{ 1 , 2 }");
}

TEST_CASE("conditions: each operator, and branches that are not taken", "[source]") {
  for (const std::string holds :
       {"1 + 2 * 3 == 7", "-7 / 2 == -3 && -7 % 2 == -1", "(1 << 4 | 3) == 19", "-8 >> 1 == -4",
        "(6 & 3 ^ 7) == 5", "~0 == -1", "-1 > 0u", "-1 < 0", "2 >= 2 && 2 <= 2 && 1 != 2",
        "0x1F == 037", "1 || 1 / 0", "!(0 && 1 / 0)", "0 ? 1 / 0 : 1 ? 5 : 0", "10 - 3 - 2 == 5",
        "defined A && defined(A) && !defined B", "!B", "HAS_A", "TWICE(A) == 6"}) {
    INFO(holds);
    const std::string head = "#define A 3\n#define HAS_A defined(A)\n#define TWICE(x) (2 * x)\n";
    CHECK(preprocessed(fmt::format("{}#if {}\nyes\n#else\nno\n#endif", head, holds)) == "yes");
    CHECK(preprocessed(fmt::format("{}#if !({})\nyes\n#else\nno\n#endif", head, holds)) == "no");
  }
  CHECK(preprocessed("#if 0\n#if (\n#bad don't \"\n#else\na\n#endif\n#elif 1\nb\n#elif (\nc\n"
                     "#else\nd\n#endif") == "b");
}

TEST_CASE("preprocessor: mistakes are named with their places", "[source]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"\n#ifdef A\n", "a.hlsl:2:2: this #ifdef has no #endif"},
      {"#endif", "#endif without #if"},
      {"#if 1\n#else\n#elif 1\n#endif", "#elif after #else"},
      {"#if 1 +\n#endif", "the expression ends"},
      {"#if 2.5\n#endif", "'2.5' is not a whole number"},
      {"#if 1 / 0\n#endif", "1:7: division by zero"},
      {"#if F(1)\n#endif", "there is no macro 'F'"},
      {"#defin A", "did you mean 'define'"},
      {"#define F(a, a) a", "two parameters named 'a'"},
      {"#define F(a", "no closing ')'"},
      {"#define F(a, b) a\nF(1)", "2:1: the macro 'F' takes 2 arguments, not 1"},
      {"#define F(a) a\nF(1", "the call of 'F' has no closing"},
      {"#error no way", "#error no way"},
      {"a /* b", "1:3: this comment has no closing"},
      {"a \"b\nc", "1:3: this string has no closing quote"},
      {"a = 1\xEF\xBC\x9B", "1:6: a full-width semicolon (U+FF1B); write ';'"},
      {"f\xA3\xA8", "a full-width parenthesis"},
      {"a \xE2\x88\x92 b", "write '-'"},
      {"#include \"Missing.hlsl\"", "1:10: cannot find the include 'Missing.hlsl'"},
      {"#include \"Packages/com.unity.x/Far.hlsl\"", "'Far.hlsl' of Unity's packages"},
  }));
  CHECK_THROWS_WITH(preprocessed(text), Contains(message));
}

TEST_CASE("preprocessor: an error shows the line, the macros and the includes", "[source]") {
  Sources sources({}, {{"b.hlsl", "#define IN \"\n#define OUT(x) x IN\n\tOUT(1)\n"}});
  CHECK_THROWS_WITH(preprocess_text(sources, "<a>", "\n#include \"b.hlsl\""),
                    "b.hlsl:3:2: this string has no closing quote\n"
                    "    3 |  OUT(1)\n"
                    "      |  ^\n"
                    "  in the macro 'OUT', at b.hlsl:2:18\n"
                    "  in the macro 'IN', at b.hlsl:1:12\n"
                    "    1 | #define IN \"\n"
                    "      |            ^\n"
                    "  included from <a>:2:10");
}

TEST_CASE("preprocessor: files as people save them read like clean ones", "[source]") {
  const test::TempDir folder;
  const std::string text =
      GENERATE(std::string("\xEF\xBB\xBF#define A \\\r\n a\r\nA b\r\n"),
               std::string("\xFF\xFE"
                           "a\0 \0b\0",
                           8),
               std::string("a\xC2\xA0\xE3\x80\x80\xE2\x80\x8B"
                           "b"),
               std::string("a\xA0"
                           "b"),
               std::string("a // \x95\x5C\nb"), std::string("a // \xB1\x94\x5C\nb"),
               std::string("a // \xD6\xD0\xD5\x5C\nb"), std::string("a // \xE8\xA1\xA8\\\nc\nb"));
  CHECK(preprocessed_file(folder.write("a.hlsl", text)) == "a b");
}

TEST_CASE("preprocessor: text for another compiler keeps its lines", "[source]") {
  CHECK(plain_code_text("a",
                        "#define A \\\n  1 // \x95\x5C\n/*\n*/a\xC2\xA0"
                        "b") == "#define A /*\n*/1\n\n  a  b\n");
  CHECK_THROWS_WITH(plain_code_text("a", "#if 0\n\"\n#endif\n\xEF\xBC\x9B"),
                    Contains("a:4:1: a full-width semicolon"));
}

TEST_CASE("includes: where they are sought", "[source]") {
  const test::TempDir folder;
  folder.write("Assets/Fx/Lib/Noise.cginc", "#pragma once\nnoise\n#include \"Hash.cginc\"");
  folder.write("Assets/Fx/Lib/Hash.cginc", "hash");
  folder.write("Packages/com.me.fx/package.json", "{}");
  folder.write("Packages/com.me.fx/Mine.hlsl", "mine");
  folder.write("elsewhere/Far.hlsl", "far");
  const auto including = [&](const std::string& text) {
    return preprocessed_file(folder.write("Assets/Fx/a.hlsl", text), {folder / "elsewhere"});
  };
  CHECK(including("#include \"lib\\NOISE.cginc\"\n#include <../Fx/Lib/Noise.cginc>") ==
        "noise hash");
  CHECK(including("#define H \"Assets/Fx/Lib/Hash.cginc\"\n#include H") == "hash");
  CHECK(including("#include \"Packages/com.me.fx/Mine.hlsl\"") == "mine");
  CHECK(including("#include \"Far.hlsl\"") == "far");
  CHECK(including("#include \"Assets/Moved/Lib/Hash.cginc\"") == "hash");
  CHECK_THAT(including("#include \"urp.hlsli\""), Contains("cbuffer Engine"));
}

TEST_CASE("preprocessor: what would not end meets a limit", "[source]") {
  std::string doubling = "#define A0 x\n";
  std::string chain = doubling;
  for (int i = 1; i <= 300; ++i) {
    doubling += fmt::format("#define A{0} A{1} A{1}\n", i, i - 1);
    chain += fmt::format("#define A{} A{}\n", i, i - 1);
  }
  CHECK_THROWS_WITH(
      preprocessed(doubling + "#define K(x) " + test::repeated("x ", 100) + "\nK(K(K(A4)))"),
      Contains("2000000 tokens"));
  CHECK_THROWS_WITH(preprocessed(chain + "A300"), Contains("nested more than 200"));
  const auto nested = [](const std::string& open, int depth) {
    return test::repeated(open, depth) + "1" + test::repeated(")", depth);
  };
  CHECK_THROWS_WITH(preprocessed("#define F(x) x\n" + nested("F(", 210)),
                    Contains("nested more than 200"));
  CHECK_THROWS_WITH(preprocessed("#if " + nested("(", 5000)), Contains("nested more than 200"));
  CHECK_THROWS_WITH(preprocessed("#define J(x) x##x\n#define F(x) J(x)\n" + nested("F(", 40)),
                    Contains("more than 1024 characters"));

  Sources cycle({}, {{"b", "#include \"b\""}});
  CHECK_THROWS_WITH(preprocess_text(cycle, "<a>", "#include \"b\""), Contains("includes itself"));
  Sources wide({}, {{"b", test::repeated("#include \"c\"\n", 70)}, {"c", ""}});
  CHECK_THROWS_WITH(preprocess_text(wide, "<a>", test::repeated("#include \"b\"\n", 70)),
                    Contains("more than 4096 times"));
}

}  // namespace
}  // namespace plumbline::detail::language
