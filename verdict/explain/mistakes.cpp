#include "verdict/explain/mistakes.hpp"

#include <fmt/core.h>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::oracle {
namespace {

using NodeTest = bool (*)(const Node&);

bool is_fmod(const Node& node) { return node.op == Op::Fmod; }
bool is_time(const Node& node) { return node.op == Op::Uniform && node.index == slot::kTime; }

bool is_ddy(const Node& node) { return node.op == Op::DerivativeY; }

bool any_live(const Program& program, const std::vector<bool>& live, NodeTest test) {
  for (NodeId id = 0; id < live.size(); ++id) {
    if (live[id] && test(program.nodes[id])) return true;
  }
  return false;
}

bool position_has(const Draw& draw, NodeTest test) {
  const Program& vertex = ShaderCode::of(draw.shader).vertex;
  std::vector<NodeId> roots(vertex.outputs.begin(), vertex.outputs.begin() + 4);
  if (vertex.point_size) roots.push_back(*vertex.point_size);
  return any_live(vertex, live_nodes(vertex, roots), test);
}

bool shader_has(const Draw& draw, NodeTest test) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  return any_live(code.vertex, live_nodes(code.vertex), test) ||
         any_live(code.fragment, live_nodes(code.fragment), test);
}

bool samples_texture(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  return !code.fragment.lookups.empty() || !code.vertex.lookups.empty();
}

bool can_swap_textures(const Draw& draw, std::size_t first, std::size_t second) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  return second < code.textures.size() && code.looks_up(first) && code.looks_up(second) &&
         code.textures[first].shape == code.textures[second].shape;
}

/// Returns whether that changed anything.
template <class Value>
bool change(Value& place, const Value& value) {
  return std::exchange(place, value) != value;
}

Cull other_face(Cull cull) {
  return cull == Cull::Off ? cull : cull == Cull::Back ? Cull::Front : Cull::Back;
}

std::string direction_of(const glm::dvec2& shift, std::array<std::string_view, 4> words) {
  const std::string_view across = shift.x < 0 ? words[0] : shift.x > 0 ? words[1] : "";
  const std::string_view down = shift.y < 0 ? words[2] : shift.y > 0 ? words[3] : "";
  return fmt::format("{}{}{}", across, across.empty() || down.empty() ? "" : " and ", down);
}

class MistakeList {
 public:
  explicit MistakeList(const Scene& scene) {
    for (const Draw& draw : scene.draws) {
      most_textures_ = std::max(most_textures_, ShaderCode::of(draw.shader).textures.size());
    }
  }

  std::vector<Mistake> all() && {
    add("draw-missing", "it is not drawn at all", [](Pass& pass, const Draw&) {
      const bool had_stencil = change(pass.state.stencil, {});
      return change(pass.state.ztest, DepthTest::Never) || had_stencil;
    }).least_extent = Extent::Card;
    add_flipped_frames();
    add_texture_layouts();
    add_color_spaces();
    add_blends();
    add_states();
    add_offsets();
    add_pipeline_mistakes();
    add("mod-for-fmod", "fmod floors, as GLSL's mod does; it should truncate",
        [](Pass& pass, const Draw& draw) {
          pass.deviation.floors_fmod = true;
          return shader_has(draw, is_fmod);
        })
        .moves = [](const Draw& draw) { return position_has(draw, is_fmod); };
    return std::move(list_);
  }

 private:
  Mistake& add(std::string_view name, std::string description, decltype(Mistake::make) make) {
    return list_.emplace_back(Mistake{name, std::move(description), Extent::Draw, std::move(make)});
  }

  Mistake& add_flag(std::string_view name, std::string description, bool Deviation::*flag,
                    bool needs_texture) {
    return add(name, std::move(description), [=](Pass& pass, const Draw& draw) {
      pass.deviation.*flag = true;
      return !needs_texture || samples_texture(draw);
    });
  }

  // Unlike a flip of the finished picture, these meet the samples and the culling the other way up.
  void add_flipped_frames() {
    for (const bool keeps_winding : {true, false}) {
      for (const int axis : {1, 0}) {
        Mistake& mistake =
            add(axis == 1 ? "image-flipped" : "image-mirrored",
                fmt::format("clip space {} is negated{}", axis == 1 ? 'y' : 'x',
                            keeps_winding ? "" : ", so that the wrong faces are culled too"),
                [=](Pass& pass, const Draw&) {
                  pass.deviation.mirror[axis] = -1;
                  if (keeps_winding) pass.state.cull = other_face(pass.state.cull);
                  return true;
                });
        mistake.least_extent = Extent::Frame;
        mistake.moves = [](const Draw&) { return true; };
      }
    }
  }

  void add_texture_layouts() {
    add_flag("v-flipped", "the texture is upside down: v is flipped", &Deviation::flips_v, true)
        .least_extent = Extent::Card;
    add_flag("u-mirrored", "the texture is mirrored: u is flipped", &Deviation::flips_u, true)
        .least_extent = Extent::Card;
    add_flag("red-blue-swapped", "the texture's red and blue are swapped",
             &Deviation::swaps_texel_red_blue, true);
    add_flag("red-blue-swapped", "the fragment's red and blue are swapped",
             &Deviation::swaps_output_red_blue, false);
  }

  void add_color_space(std::string_view what, bool of_target, bool of_texture, bool of_mips) {
    const auto make = [=](Pass& pass, const Draw& draw) {
      if (of_texture) pass.texture_space = other_space(pass.texture_space);
      if (of_mips) pass.mip_space = other_space(pass.mip_space);
      return samples_texture(draw) && (!of_mips || reads_mipmaps(pass.state.filter));
    };
    Mistake& mistake =
        add("color-space",
            fmt::format("wrong colour space: gamma and linear are confused in {}", what), make);
    mistake.swaps_target_space = of_target;
    if (of_target) mistake.least_extent = Extent::Frame;
  }

  void add_color_spaces() {
    for (const bool of_mips : {false, true}) {
      add_color_space("textures and target", true, true, of_mips);
      add_color_space("the texture", false, true, of_mips);
    }
    add_color_space("the target", true, false, false);
    add_color_space("making the mipmaps", false, false, true);
  }

  void add_blends() {
    static constexpr BlendFactor kOne = BlendFactor::One;
    static constexpr BlendFactor kSrcAlpha = BlendFactor::SrcAlpha;
    for (const bool alpha_too : {true, false}) {
      const auto add_factors = [&](const std::string& description, auto replace) {
        add("premultiplied", description, [=](Pass& pass, const Draw&) {
          Blend blend = pass.state.blend;
          blend.color = replace(blend.color);
          if (alpha_too) blend.alpha = replace(blend.alpha);
          return change(pass.state.blend, blend);
        });
      };
      add_factors("it blends as if premultiplied, with One OneMinusSrcAlpha", [](BlendFactors) {
        return BlendFactors{kOne, BlendFactor::OneMinusSrcAlpha};
      });
      add_factors("it blends as if premultiplied: the source factor is One, not SrcAlpha",
                  [](BlendFactors was) {
                    return was.source == kSrcAlpha ? BlendFactors{kOne, was.destination} : was;
                  });
      add_factors("it blends as if not premultiplied: the source factor is SrcAlpha, not One",
                  [](BlendFactors was) {
                    return was.source == kOne ? BlendFactors{kSrcAlpha, was.destination} : was;
                  });
    }
    add_flag("premultiplied", "its colour is premultiplied by alpha", &Deviation::premultiplies,
             false);
    add_flag("premultiplied", "its texture is premultiplied by alpha",
             &Deviation::premultiplies_texels, true);
  }

  template <class Enum>
  void add_each_value(std::string_view name, Enum DrawState::*member, bool needs_texture) {
    for (std::size_t i = 0; i < names(Enum{}).size(); ++i) {
      const auto value = static_cast<Enum>(i);
      add(name, fmt::format("wrong {}: it is drawn with {} = \"{}\"", name, name, name_of(value)),
          [=](Pass& pass, const Draw& draw) {
            return change(pass.state.*member, value) && (!needs_texture || samples_texture(draw));
          });
    }
  }

  void add_states() {
    add_each_value("filter", &DrawState::filter, true);
    add_each_value("wrap", &DrawState::wrap, true);
    add_each_value("cull", &DrawState::cull, false);
    add("cull", "wrong cull: the winding of front faces is reversed", [](Pass& pass, const Draw&) {
      return change(pass.state.cull, other_face(pass.state.cull));
    });
    for (const bool writes : {true, false}) {
      add("depth-write", fmt::format("depth write is {}", writes ? "on" : "off"),
          [=](Pass& pass, const Draw&) { return change(pass.state.zwrite, writes); });
    }
  }

  void add_pipeline_mistakes() {
    add("ddy-negated", "ddy has the wrong sign: it should run as v does",
        [](Pass& pass, const Draw& draw) {
          pass.deviation.negates_ddy = true;
          return shader_has(draw, is_ddy);
        });
    add("screen-v-flipped", "the frame or another scene's picture is read upside down",
        [](Pass& pass, const Draw& draw) {
          pass.deviation.flips_drawn_v = true;
          return reads_drawn_textures(draw);
        });
    add("stencil", "it is drawn without its stencil state",
        [](Pass& pass, const Draw&) { return change(pass.state.stencil, {}); });
    add("color-mask", "it is drawn without its colour mask", [](Pass& pass, const Draw&) {
      return change(pass.state.color_mask, DrawState().color_mask);
    });
    for (std::size_t second = 1; second < most_textures_; ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        add("textures-swapped",
            fmt::format("its textures {} and {}, counted from 0, are swapped", first, second),
            [=](Pass& pass, const Draw& draw) {
              if (!can_swap_textures(draw, first, second)) return false;
              pass.deviation.swapped_textures = {first, second};
              return true;
            });
      }
    }
  }

  void add_offsets() {
    static constexpr std::array<glm::dvec2, 8> kHalves = {
        {{.5, .5}, {-.5, -.5}, {.5, -.5}, {-.5, .5}, {.5, 0}, {-.5, 0}, {0, .5}, {0, -.5}}};
    for (const glm::dvec2& half : kHalves) {
      add("half-pixel",
          "it lies half a pixel " + direction_of(half, {"left", "right", "up", "down"}),
          [=](Pass& pass, const Draw&) { return change(pass.deviation.pixel_shift, half); });
    }
    for (const glm::dvec2& half : kHalves) {
      add("half-texel",
          "lookups are half a texel off, towards " + direction_of(half, {"-u", "+u", "-v", "+v"}),
          [=](Pass& pass, const Draw& draw) {
            return change(pass.deviation.texel_shift, half) && samples_texture(draw);
          });
    }
  }

  std::size_t most_textures_ = 0;
  std::vector<Mistake> list_;
};

GradedMistake scaled_brightness(bool alpha_too) {
  const auto with = [=](const Interval& gain) {
    return Mistake{"brightness",
                   fmt::format("brightness is scaled: its colour{} is multiplied by about {:.3g}",
                               alpha_too ? ", alpha included," : "", gain.centre()),
                   Extent::Card, [=](Pass& pass, const Draw&) {
                     pass.deviation.gain = gain;
                     pass.deviation.gain_scales_alpha = alpha_too;
                     return true;
                   }};
  };
  return {.right_value = 1, .searched = {0, 8}, .resolution = 0x1p-10, .with = with};
}

GradedMistake wrong_time(double time) {
  const auto with = [=](const Interval& wrong) {
    return Mistake{"time",
                   fmt::format("time is off: it is drawn as at about {:.3f} s, not at {:.3f} s",
                               wrong.centre(), time),
                   Extent::Draw,
                   [=](Pass& pass, const Draw& draw) {
                     pass.deviation.time = wrong;
                     return shader_has(draw, is_time);
                   },
                   [](const Draw& draw) { return position_has(draw, is_time); }};
  };
  // Never set; a frame early or late; another component of Unity's _Time; milliseconds.
  return {
      .right_value = time,
      .searched = Interval::around(time, 16),
      .resolution = 0x1p-11,
      .guesses = {time + 1 / 60.0, time - 1 / 60.0, 0, time / 20, time * 2, time * 3, time * 1000},
      .with = with};
}

}  // namespace

std::vector<Mistake> usual_mistakes(const Scene& scene) { return MistakeList(scene).all(); }

std::vector<GradedMistake> graded_mistakes(const Scene& scene) {
  return {scaled_brightness(false), scaled_brightness(true), wrong_time(scene.time)};
}

}  // namespace plumbline::detail::oracle
