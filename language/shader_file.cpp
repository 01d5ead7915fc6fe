#include "language/shader_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "language/plain/plain_files.hpp"

namespace plumbline::detail::language {
namespace {

ReadShader read_one_shader_file(Sources& sources, const ShaderRequest& shader,
                                const std::filesystem::path& path, bool wants_vertex,
                                bool wants_fragment) {
  const FileRequest request{sources, shader, sources.open(path), wants_vertex, wants_fragment};
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".shader" || extension == ".fx") {
    fail(request.whole_file(), "ShaderLab and effects are not supported");
  }
  if (extension == ".hlsl" || extension == ".hlsli" || extension == ".cg" ||
      extension == ".cginc") {
    return plain_hlsl_shader(request,
                             preprocess_hlsl(request, "hlsl_implicit.hlsl", {{request.file}}));
  }
  return read_glsl(request);
}

}  // namespace

ReadShader read_shader_file(Sources& sources, const ShaderRequest& request) {
  const std::filesystem::path& first = request.vertex.empty() ? request.fragment : request.vertex;
  if (first.empty()) throw Error("the shader's path is empty");
  const bool has_two_files = !request.fragment.empty() && request.fragment != first;
  ReadShader shader = read_one_shader_file(sources, request, first, !request.vertex.empty(),
                                           !request.fragment.empty() && !has_two_files);
  if (has_two_files) {
    shader.passes[0].source.fragment =
        read_one_shader_file(sources, request, request.fragment, false, true)
            .passes[0]
            .source.fragment;
  }
  for (ReadPass& pass : shader.passes) {
    pass.source.info.name = first.filename().string();
    pass.source.warnings = sources.warnings();
  }
  return shader;
}

LoadedShader load_shader_file(const ShaderRequest& request) {
  Sources sources(request.include_folders, request.texts);
  ReadShader shader = read_shader_file(sources, request);
  for (const ReadPass& pass : shader.passes) {
    shader.description.passes.push_back(
        {pass.name, compile_pass(pass.source, request.uniforms), pass.passes_since_grab});
  }
  return std::move(shader.description);
}

}  // namespace plumbline::detail::language
