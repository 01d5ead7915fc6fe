#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>

#include "language/shader_file.hpp"

namespace plumbline::detail {

/// Compiles a shader file once for all the draws and scenes that ask the same of it.
class ShaderCache {
 public:
  /// A fragment stage alone gets a plain vertex stage.
  std::shared_ptr<const language::LoadedShader> load(const language::ShaderRequest& request);
  bool can_load(const language::ShaderRequest& request);

 private:
  struct Variant {
    std::map<std::string, float> numbers;
    std::shared_ptr<const language::LoadedShader> shader;
  };

  /// By all of a request but its numbers, of which few matter: those that set state.
  std::map<std::string, std::deque<Variant>> variants_;
};

}  // namespace plumbline::detail
