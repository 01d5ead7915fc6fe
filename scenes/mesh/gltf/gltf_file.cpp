#include "scenes/mesh/gltf/gltf_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/file_io.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

constexpr std::string_view kGltfVersionAdvice = "only glTF 2 is supported; export the mesh again";

int base64_digit(char c) {
  if (c >= 'A' && c <= 'Z') return c - 'A';
  if (c >= 'a' && c <= 'z') return c - 'a' + 26;
  if (is_digit(c)) return c - '0' + 52;
  if (c == '+') return 62;
  if (c == '/') return 63;
  throw Error(fmt::format("'{}' is not a base64 digit", printable({&c, 1})));
}

std::string decode_data_uri(std::string_view uri) {
  constexpr std::string_view kMarker = ";base64,";
  const std::size_t marker = uri.find(kMarker);
  if (marker == std::string_view::npos) throw Error("the data is not in base64");
  uri.remove_prefix(marker + kMarker.size());
  std::string bytes;
  bytes.reserve(uri.size() / 4 * 3);
  unsigned bits = 0;
  int count = 0;
  for (const char c : uri.substr(0, uri.find_last_not_of('=') + 1)) {
    bits = bits << 6 | base64_digit(c);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

/// Not every exporter encodes, so a % that starts no escape stands for itself.
std::string decode_percents(std::string_view uri) {
  std::string path;
  while (!uri.empty()) {
    unsigned char byte = 0;
    const bool escape = uri[0] == '%' && uri.size() >= 3 &&
                        std::from_chars(&uri[1], uri.data() + 3, byte, 16).ptr == uri.data() + 3;
    path += escape ? static_cast<char>(byte) : uri[0];
    uri.remove_prefix(escape ? 3 : 1);
  }
  return path;
}

std::string fetch_uri(std::string_view uri, const std::filesystem::path& folder) {
  if (uri.starts_with("data:")) return decode_data_uri(uri);
  if (uri.find("://") != std::string_view::npos) {
    throw Error(
        fmt::format("'{}' is a URL; put the file beside the glTF and name it by a relative path",
                    printable(uri)));
  }
  return read_file(resolve_path(folder, decode_percents(uri)));
}

std::string_view take_glb_chunk(std::string_view& rest, std::string_view type) {
  constexpr std::size_t kHeader = 8;
  const std::size_t length = little_endian(rest.substr(0, 4));
  if (rest.size() < kHeader + length) throw Error("the GLB is truncated");
  const std::string_view data = rest.substr(kHeader, rest.substr(4, 4) == type ? length : 0);
  rest.remove_prefix(kHeader + length);
  return data;
}

void check_required_extension(const GltfValue& extension) {
  const std::string& name = extension.text();
  const auto mentions = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  if (mentions("draco") || mentions("meshopt")) {
    throw Error(fmt::format("the mesh is compressed with {}; export it without compression",
                            printable(name)));
  }
  constexpr std::array<std::string_view, 6> kHarmless{"_materials_",
                                                      "_texture_",
                                                      "_lights_",
                                                      "_techniques_",
                                                      "KHR_mesh_quantization",
                                                      "EXT_mesh_gpu_instancing"};
  if (std::none_of(kHarmless.begin(), kHarmless.end(), mentions)) {
    extension.fail(fmt::format("{} is not supported; export the mesh without it", printable(name)));
  }
}

}  // namespace

GltfFile::GltfFile(std::string bytes, std::filesystem::path folder)
    : folder_(std::move(folder)), root_(unpack(std::move(bytes))) {
  const GltfValue version = root_["asset"]["version"];
  if (!version.text().starts_with("2.")) version.fail(kGltfVersionAdvice);
  const GltfValue required = root_["extensionsRequired"];
  for (std::size_t i = 0; i < required.size(); ++i) check_required_extension(required.at(i));
}

bool GltfFile::uses(std::string_view extension) const {
  for (const GltfValue& list : {root_["extensionsRequired"], root_["extensionsUsed"]}) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (list.at(i).text() == extension) return true;
    }
  }
  return false;
}

GltfValue GltfFile::unpack(std::string bytes) {
  if (!bytes.starts_with("glTF"))
    return GltfValue::parse(decode_text(std::move(bytes), "the JSON"));

  constexpr std::size_t kHeader = 12;
  std::string_view rest = bytes;
  if (rest.size() < kHeader) throw Error("the GLB is truncated");
  if (little_endian(rest.substr(4, 4)) != 2) throw Error(std::string(kGltfVersionAdvice));
  const std::size_t length = little_endian(rest.substr(8, 4));
  if (length > rest.size() || length < kHeader) throw Error("the GLB is truncated");
  rest = rest.substr(kHeader, length - kHeader);

  GltfValue root = GltfValue::parse(take_glb_chunk(rest, "JSON"));
  if (!rest.empty()) {
    const std::string_view chunk = take_glb_chunk(rest, {"BIN\0", 4});
    // In place, since the chunk may be most of a large file.
    bytes.erase(0, chunk.data() - bytes.data()).resize(chunk.size());
    binary_chunk_ = std::move(bytes);
  }
  return root;
}

std::string_view GltfFile::buffer_bytes(const GltfValue& buffer) {
  std::string_view bytes = binary_chunk_;
  if (const GltfValue uri = buffer["uri"]) {
    const auto [entry, added] = contents_of_uris_.try_emplace(uri.text());
    try {
      if (added) entry->second = fetch_uri(entry->first, folder_);
    } catch (const Error& error) {
      uri.fail(error.what());
    }
    bytes = entry->second;
  }
  const std::size_t length = buffer["byteLength"].whole();
  if (bytes.size() < length) {
    buffer.fail(fmt::format("is truncated: it has {} bytes of {}", bytes.size(), length));
  }
  return bytes.substr(0, length);
}

std::string_view GltfFile::view_bytes(const GltfValue& view) {
  const std::size_t index = view["buffer"].index_in(root_["buffers"]);
  if (!buffers_.contains(index)) buffers_.emplace(index, buffer_bytes(root_["buffers"].at(index)));
  const std::string_view buffer = buffers_[index];
  const std::size_t offset = view["byteOffset"].whole_or(0);
  const std::size_t length = view["byteLength"].whole();
  if (offset + length > buffer.size()) view.fail("reaches past the end of its buffer");
  return buffer.substr(offset, length);
}

}  // namespace plumbline::detail
