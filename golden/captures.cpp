#include "golden/captures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"

namespace plumbline::detail {

CapturedImage read_capture(const std::filesystem::path& path) {
  const std::string bytes = read_file(path);
  if (bytes.starts_with("\xFF\xD8\xFF")) {
    throw Error(fmt::format("{}: is a JPEG, whose compression changes the pixels; capture a PNG",
                            path.string()));
  }
  const DecodedImage decoded = decode_image(bytes, path.string());
  CapturedImage capture = {Image(decoded.width, decoded.height), decoded.has_alpha};
  std::transform(decoded.pixels.begin(), decoded.pixels.end(), capture.image.pixels().begin(),
                 [](const Rgba16& wide) {
                   Rgba8 pixel;
                   for (int i = 0; i < 4; ++i)
                     pixel[i] = static_cast<std::uint8_t>((wide[i] + 128) / 257);
                   return pixel;
                 });
  return capture;
}

PairedCaptures pair_captures(std::span<const NamedFile> scenes,
                             std::span<const NamedFile> captures) {
  std::map<std::string_view, std::size_t> indices;
  for (std::size_t i = 0; i < scenes.size(); ++i) indices[scenes[i].name] = i;
  PairedCaptures paired = {std::vector<std::vector<NamedFile>>(scenes.size())};
  for (const NamedFile& capture : captures) {
    std::string_view name = capture.name;
    while (!indices.contains(name)) {
      const std::size_t cut = name.find_last_of("./");
      if (cut == std::string_view::npos || name[cut] == '/') break;
      name = name.substr(0, cut);
    }
    const auto scene = indices.find(name);
    (scene == indices.end() ? paired.orphans : paired.of_scene[scene->second]).push_back(capture);
  }
  return paired;
}

}  // namespace plumbline::detail
