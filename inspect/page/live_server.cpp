#include "inspect/page/live_server.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "inspect/page/page.hpp"

#ifdef PLUMBLINE_HAS_HTTPLIB
#include <httplib.h>
#endif

namespace plumbline::detail {

#ifdef PLUMBLINE_HAS_HTTPLIB
namespace {

constexpr const char* kLoopback = "127.0.0.1";

/// A web site can point a name of its own at 127.0.0.1 and then read what we serve, but its
/// requests still carry that name. Any port is fine, so that an SSH tunnel works.
bool is_for_loopback(const httplib::Request& request) {
  const std::string host = request.get_header_value("Host");
  const std::string name = host.substr(0, host.rfind(':'));
  return name == kLoopback || name == "localhost";
}

void answer(const PageData& data, const httplib::Request& request, httplib::Response& response) {
  constexpr std::string_view kDataPath = "/data/";
  response.set_header("Cache-Control", "no-store");
  response.set_header("X-Content-Type-Options", "nosniff");
  response.set_header("Cross-Origin-Resource-Policy", "same-origin");
  if (!is_for_loopback(request)) {
    response.status = 403;
    response.set_content("this page is served to 127.0.0.1 and localhost only\n", "text/plain");
  } else if (request.path == "/") {
    response.set_content(live_page_html(data), "text/html; charset=utf-8");
  } else if (const auto bytes = request.path.starts_with(kDataPath)
                                    ? data.find(request.path.substr(kDataPath.size()))
                                    : std::nullopt) {
    response.set_content(*bytes, "application/octet-stream");
  } else {
    response.status = 404;
  }
}

}  // namespace

void serve_page(const PageData& data, int port,
                const std::function<void(const std::string&)>& ready) {
  httplib::Server server;
  // The library's default, SO_REUSEPORT, would let two servers share one port unnoticed.
  server.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
  });
  server.set_payload_max_length(0);
  server.set_tcp_nodelay(true);
  server.Get(".*", [&](const httplib::Request& request, httplib::Response& response) {
    answer(data, request, response);
  });
  const int bound = port == 0                              ? server.bind_to_any_port(kLoopback)
                    : server.bind_to_port(kLoopback, port) ? port
                                                           : -1;
  if (bound < 0) {
    throw Error(
        fmt::format("cannot listen on {}:{}; leave out --port to get a free one", kLoopback, port));
  }
  ready(fmt::format("http://{}:{}/", kLoopback, bound));
  server.listen_after_bind();
}

#else

void serve_page(const PageData& /*data*/, int /*port*/,
                const std::function<void(const std::string&)>& /*ready*/) {
  throw Error(
      "this build has no live mode: install libcpp-httplib-dev and pkgconf, and build again");
}

#endif

}  // namespace plumbline::detail
