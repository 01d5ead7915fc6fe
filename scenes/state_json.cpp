#include "scenes/state_json.hpp"

#include "rasterizer/names.hpp"

namespace plumbline::detail {

std::vector<std::pair<std::string_view, Json>> state_members(const DrawState& state) {
  return {{"blend", name_of(state.blend)},      {"cull", name_of(state.cull)},
          {"ztest", name_of(state.ztest)},      {"zwrite", state.zwrite},
          {"alpha_cutoff", state.alpha_cutoff}, {"filter", name_of(state.filter)},
          {"wrap", name_of(state.wrap)}};
}

}  // namespace plumbline::detail
