// What a name in someone's source suggests.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// In lower case: "u_MVPMatrix2" gives u, mvp, matrix and 2.
std::vector<std::string> name_words(std::string_view name);

/// Whether a name fits a pattern such as "cam eye + pos position". Each part between the `+` must
/// be met by one of its words. A word meets a whole word of the name; with a `*` before it, any run
/// of the name's letters.
bool name_fits(std::string_view name, std::string_view pattern);

}  // namespace plumbline::detail
