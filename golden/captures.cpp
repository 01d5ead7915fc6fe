#include "golden/captures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

bool is_named_jpeg(const NamedFile& capture) {
  return lower_case(capture.path.extension().string()).starts_with(".jp");
}

}  // namespace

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

std::optional<Image> crop_capture(const Image& capture, const Target& target,
                                  std::array<int, 2> corner) {
  const auto [left, top] = corner;
  if (left < 0 || top < 0 || left > capture.width() - target.width ||
      top > capture.height() - target.height) {
    return std::nullopt;
  }
  Image part(target.width, target.height);
  for (int y = 0; y < target.height; ++y) {
    std::copy_n(&capture.at(left, top + y), target.width, &part.at(0, y));
  }
  return part;
}

std::vector<NamedFile> captures_in(const std::filesystem::path& folder) {
  std::vector<NamedFile> captures;
  std::set<std::string> names;
  for (const std::string_view extension : kImageExtensions) {
    for (NamedFile& capture : files_below(folder, extension)) {
      // Results and heat maps go by the name, so a second format of one capture keeps its ending.
      if (!names.insert(capture.name).second) capture.name += capture.path.extension().string();
      captures.push_back(std::move(capture));
    }
  }
  std::ranges::sort(captures, {}, &NamedFile::name);
  return captures;
}

PictureFolder capture_folder(const std::filesystem::path& folder,
                             std::span<const NamedFile> captures) {
  std::set<std::string> names;
  for (const NamedFile& capture : captures) {
    std::filesystem::path name = capture.name;
    for (names.insert(name.string()); name.has_extension();) {
      names.insert(name.replace_extension().string());
    }
  }
  return {folder, std::move(names)};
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
  for (std::vector<NamedFile>& own : paired.of_scene) {
    if (!std::ranges::all_of(own, is_named_jpeg)) std::erase_if(own, is_named_jpeg);
  }
  return paired;
}

}  // namespace plumbline::detail
