// The debugger as one HTML file.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "inspect/page/page_data.hpp"

namespace plumbline::detail {

/// How much of the scene's own frame a file holds.
struct PageCoverage {
  std::size_t pixels_held = 0;
  std::size_t pixels_outlined = 0;  ///< at least in outline
  std::size_t pixels = 0;
  std::size_t vertices_held = 0;
  std::size_t vertices = 0;

  bool complete() const { return pixels_held == pixels && vertices_held == vertices; }
};

struct PageContent {
  std::vector<Chunk> chunks;
  PageCoverage coverage;
};

/// Makes chunks, the most useful first, until the page would be larger than `most_bytes`.
PageContent choose_page_content(const PageData& data, std::size_t most_bytes,
                                const std::function<void(std::size_t, std::size_t)>& progress = {});

/// A page that works offline.
std::string page_html(const PageData& data, const PageContent& content);

/// A page that fetches each chunk from "data/NAME".
std::string live_page_html(const PageData& data);

/// How many bytes a chunk adds to a page.
std::size_t size_in_page(const Chunk& chunk);

}  // namespace plumbline::detail
