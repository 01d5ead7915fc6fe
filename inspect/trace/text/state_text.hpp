// A draw's state in the words of pixel histories, for the terminal and the page alike.
#pragma once

#include <plumbline/scene.hpp>
#include <string>

namespace plumbline::detail {

/// "One One", then whichever differ from the default of the operations, the constant colour and the
/// colour mask.
std::string blend_text(const DrawState& state);

/// "2 Equal, read mask 3; pass Replace, fail Keep, zfail Keep", for one side.
std::string stencil_text(const Stencil& stencil, bool is_front);

/// Where the depth that is tested comes from. Empty if it is simply the triangle's.
std::string depth_text(const Draw& draw);

}  // namespace plumbline::detail
