// cli.hpp, and the library that Plumbline::cli brings with it.
#include <fstream>
#include <plumbline/catalog.hpp>
#include <plumbline/cli.hpp>
#include <plumbline/files.hpp>

#include "expect.hpp"
#include "scratch.hpp"

namespace {

using namespace plumbline;

struct Red {
  template <class T>
  VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& /*uniforms*/) const {
    return {Vec4<T>(4 * v.position.xy(), 0.5, 1), {v.uv, {1, 0, 0, 1}}};
  }
};

int status_of(std::vector<std::string> words, const Catalog& catalog) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  return run_cli(static_cast<int>(words.size()), arguments.data(), catalog);
}

void own_shader() {
  const pinned::Scratch scratch;
  std::ofstream("red.toml") << "image.size = [2, 2]\n"
                               "camera = { position = [0, 0, -5], target = [0, 0, 0] }\n"
                               "draw = [{ shader = 'red', mesh = 'quad' }]\n";
  Catalog catalog = builtin_catalog();
  catalog.add({{"red"}, Red{}});
  EXPECT(status_of({"mine", "render", "red.toml", "-o", "red.png"}, catalog) == 0);
  EXPECT(load_image("red.png") == Image(2, 2, {255, 0, 0, 255}));
  EXPECT(status_of({"mine", "check", "red.toml"}, catalog) == 1);
  EXPECT(status_of({"mine", "check", "red.toml"}, builtin_catalog()) == 2);
}

}  // namespace

int main() { return pinned::run({own_shader}); }
