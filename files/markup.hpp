// Makes any bytes safe to put in a page, an XML file, a terminal or a shell command.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace plumbline::detail {

/// Replaces each byte that is not part of a well-formed UTF-8 character with U+FFFD.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 with no control character but tab and line feed: the others are spelt as `\x1b`.
std::string spell_controls(std::string_view text);

/// For text and quoted attribute values in HTML, XML and SVG.
std::string escape_markup(std::string_view text);

/// The same JSON value, in a form that cannot end the `<script>` element that holds it.
std::string json_for_script(std::string_view json);

std::string base64(std::string_view bytes);

/// `data_url("image/png", bytes)`
std::string data_url(std::string_view media_type, std::string_view bytes);

/// Replaces each `{{name}}` in one pass, so that a value is never taken for a placeholder. Values
/// go in as they are: escape them first.
std::string fill_template(
    std::string_view text,
    std::initializer_list<std::pair<std::string_view, std::string_view>> values);

/// One word of a POSIX shell command, quoted only if it must be.
std::string shell_quote(std::string_view word);

}  // namespace plumbline::detail
