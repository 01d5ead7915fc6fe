#include "language/plain/plain_files.hpp"

namespace plumbline::detail::language {

ReadShader plain_hlsl_shader(const FileRequest& request, const HlslCode& code) {
  refuse_other_stages(*code.vertex);
  std::vector<std::string> vertex{
      "vert",   "VSMain",     "vs_main",    "VS",      "MainVS",
      "mainVS", "main_vs",    "VS_Main",    "Vert",    "vs",
      "vertex", "VertexMain", "vertexMain", "main_vp", "VertexShaderFunction"};
  std::vector<std::string> fragment{"frag",
                                    "PSMain",
                                    "ps_main",
                                    "PS",
                                    "MainPS",
                                    "mainPS",
                                    "main_ps",
                                    "PS_Main",
                                    "Frag",
                                    "ps",
                                    "FSMain",
                                    "fs_main",
                                    "fragment",
                                    "PixelMain",
                                    "fragmentMain",
                                    "main_fp",
                                    "PixelShaderFunction"};
  // A file for one stage may call it main, and have a helper under one of the rarer names.
  const bool has_both = request.wants_vertex && request.wants_fragment;
  vertex.insert(has_both ? vertex.end() : vertex.begin() + 2, "main");
  fragment.insert(has_both ? fragment.end() : fragment.begin() + 2, "main");

  ReadPass pass{"0", {}};
  if (request.wants_vertex) {
    pass.source.vertex = hlsl_stage(code.vertex, request.shader.vertex_entry, "vertex",
                                    std::move(vertex), request.whole_file());
  }
  if (request.wants_fragment) {
    pass.source.fragment = hlsl_stage(code.fragment, request.shader.fragment_entry, "fragment",
                                      std::move(fragment), request.whole_file());
  }
  return {{.language = "hlsl", .pass_names = {pass.name}}, {pass}};
}

}  // namespace plumbline::detail::language
