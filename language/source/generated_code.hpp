// HLSL that a reader writes for the user, whose errors and steps point at the user's own lines.
#pragma once

#include "language/source/preprocessor.hpp"

namespace plumbline::detail::language {

class GeneratedCode {
 public:
  /// One line of code, on behalf of what stands at `origin`.
  void add(const Location& origin, std::string_view line) {
    text_.append(line).push_back('\n');
    origins_.push_back(origin);
  }

  Excerpt open(Sources& sources) {
    file_ = sources.open_text("<generated>", text_);
    return {file_};
  }

  /// Moves the tokens that came from `open` to their lines' origins.
  void relocate(std::vector<Token>& tokens) const {
    for (Token& token : tokens) {
      const Location site = use_site(token.location);
      if (site.file == file_) token.location = origins_[site.line - 1];
    }
  }

 private:
  std::string text_;
  std::vector<Location> origins_;
  const Inclusion* file_ = nullptr;
};

}  // namespace plumbline::detail::language
