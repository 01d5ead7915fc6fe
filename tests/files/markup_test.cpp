#include "files/markup.hpp"

#include <catch2/catch.hpp>

#include "tests/cli/run.hpp"

using namespace plumbline::detail;

TEST_CASE("markup escapes its five special characters and keeps other text") {
  CHECK(escape_markup("<a href='x'>\"&\" 光</a>") ==
        "&lt;a href=&#39;x&#39;&gt;&quot;&amp;&quot; 光&lt;/a&gt;");
}

TEST_CASE("characters that XML forbids or a terminal obeys are spelt out") {
  CHECK(spell_controls(std::string("a\0b", 3)) == "a\\x00b");
  CHECK(spell_controls("\x1b[2J\r\x7f") == "\\x1b[2J\\x0d\\x7f");
  CHECK(spell_controls("\xC2\x9B") == "\\xc2\\x9b");
  CHECK(escape_markup("\xEF\xBF\xBF") == "\\xef\\xbf\\xbf");
  CHECK(spell_controls("a\tb\n\xC2\xA0é😀") == "a\tb\n\xC2\xA0é😀");
}

TEST_CASE("each byte of ill-formed UTF-8 becomes a replacement character") {
  CHECK(valid_utf8("caf\xE9!") == "caf�!");
  CHECK(valid_utf8("\xC0\xBC") == "��");            // an overlong '<'
  CHECK(valid_utf8("\xED\xA0\x80") == "���");       // a surrogate
  CHECK(valid_utf8("\xF4\x90\x80\x80") == "����");  // beyond U+10FFFF
  CHECK(valid_utf8("\xE5\x85") == "��");            // cut short
  CHECK(valid_utf8("\xF4\x8F\xBF\xBF") == "\xF4\x8F\xBF\xBF");
}

TEST_CASE("JSON in a script element has no angle bracket to end it") {
  CHECK(json_for_script(R"(["</script><!--"])") == R"(["\u003c/script>\u003c!--"])");
}

TEST_CASE("base64 gives the vectors of RFC 4648") {
  CHECK(base64("").empty());
  CHECK(base64("f") == "Zg==");
  CHECK(base64("fo") == "Zm8=");
  CHECK(base64("foobar") == "Zm9vYmFy");
  CHECK(data_url("image/png", "\xFB\xFF\xFE") == "data:image/png;base64,+//+");
}

TEST_CASE("a template's values are not searched for placeholders") {
  CHECK(fill_template("{{{a}}} {{b}} {{c}}", {{"a", "{{b}}"}, {"b", "2"}}) == "{{{b}}} 2 {{c}}");
}

TEST_CASE("a shell reads a quoted word back as it was") {
  CHECK(shell_quote("scenes/a-1.toml") == "scenes/a-1.toml");
  for (const std::string word :
       {"", "a b", "it's", "$HOME", "*", "[0, 1]", "a\nb", "~", "#", "\\"}) {
    CHECK(plumbline::test::run_shell("printf '<%s>' " + shell_quote(word)).out == "<" + word + ">");
  }
}
