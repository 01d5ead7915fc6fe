#pragma once

#include <functional>
#include <string>

#include "inspect/page/page_data.hpp"

namespace plumbline::detail {

/// Serves the page and its chunks on 127.0.0.1 until the process ends; port 0 picks a free one.
/// Calls `ready` with the address. Throws `Error` if it cannot listen, or was built without
/// cpp-httplib.
void serve_page(const PageData& data, int port,
                const std::function<void(const std::string&)>& ready);

}  // namespace plumbline::detail
