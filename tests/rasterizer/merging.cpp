#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

void add_stencil_layer(Scene& scene, const Stencil& stencil, float depth = 0.5F) {
  add_layer(scene, glm::vec4(1), depth).state = {
      .zwrite = false, .color_mask = {}, .stencil = stencil};
}

/// Reads the first pixel's stencil, a bit at a time, into its colour.
int stored_stencil(Scene scene) {
  for (int bit = 1; bit < 256; bit *= 2) {
    add_layer(scene, glm::vec4(static_cast<float>(bit) / 255), 0).state = {
        .blend = kAdditive, .stencil = {255, grey(bit)[0], 0, {DepthTest::Equal}}};
  }
  return reds_of(scene)[0];
}

Scene with_stencil(int value) {
  Scene scene = stage(1, 1);
  add_layer(scene, glm::vec4(0), 0.6F).state.stencil = {
      grey(value)[0], 255, 255, {DepthTest::Always, StencilOp::Replace}};
  return scene;
}

}  // namespace

TEST_CASE("each stencil operation gives its value") {
  using Op = StencilOp;
  const auto [op, before, after] = GENERATE(table<StencilOp, int, int>({{Op::Keep, 7, 7},
                                                                        {Op::Zero, 7, 0},
                                                                        {Op::Replace, 7, 99},
                                                                        {Op::IncrSat, 7, 8},
                                                                        {Op::IncrSat, 255, 255},
                                                                        {Op::DecrSat, 7, 6},
                                                                        {Op::DecrSat, 0, 0},
                                                                        {Op::Invert, 7, 248},
                                                                        {Op::IncrWrap, 255, 0},
                                                                        {Op::DecrWrap, 0, 255}}));
  Scene scene = with_stencil(before);
  add_stencil_layer(scene, {99, 255, 255, {DepthTest::Always, op}});
  CHECK(stored_stencil(scene) == after);
}

TEST_CASE("the stencil and depth tests choose the operation, within the masks") {
  const auto after = [](int ref, int read_mask, int write_mask, float depth) {
    Scene scene = with_stencil(0x35);
    add_stencil_layer(scene,
                      {grey(ref)[0],
                       grey(read_mask)[0],
                       grey(write_mask)[0],
                       {DepthTest::Less, StencilOp::IncrSat, StencilOp::Invert, StencilOp::Zero}},
                      depth);
    return stored_stencil(scene);
  };
  CHECK(after(0x34, 255, 255, 0.5F) == 0x36);
  CHECK(after(0x35, 255, 255, 0.5F) == 0xCA);
  CHECK(after(0x34, 255, 255, 0.7F) == 0);
  CHECK(after(0xF4, 0x0F, 255, 0.5F) == 0x36);
  CHECK(after(0x35, 255, 0x0F, 0.7F) == 0x3A);
}

TEST_CASE("back faces have their own stencil, and a discarded fragment leaves it alone") {
  Scene scene = with_stencil(5);
  add_stencil_layer(scene, {0,
                            255,
                            255,
                            {DepthTest::Always, StencilOp::IncrSat},
                            {DepthTest::Always, StencilOp::DecrSat}});
  DrawState& state = scene.draws.back().state;
  state.cull = Cull::Off;
  CHECK(stored_stencil(scene) == 6);
  state.front_face = FrontFace::CounterClockwise;
  CHECK(stored_stencil(scene) == 4);
  state.alpha_cutoff = 2;
  CHECK(stored_stencil(scene) == 5);
}

TEST_CASE("blend operations, the constant colour and the mask give their sums") {
  Scene scene = stage(1, 1);
  scene.image.clear = glm::vec4(100, 100, 20, 200) / 255.0F;
  DrawState& state = add_layer(scene, glm::vec4(40, 160, 60, 80) / 255.0F).state;
  const auto with = [&](BlendFactors factors, BlendOp op) {
    state.blend = {factors, factors, op};
    return picture_of(scene).at(0, 0);
  };
  CHECK(with(kAdditive.color, BlendOp::Subtract) == Rgba8{0, 60, 40, 0});
  CHECK(with(kAdditive.color, BlendOp::ReverseSubtract) == Rgba8{60, 0, 0, 120});
  CHECK(with({BlendFactor::Zero, BlendFactor::Zero}, BlendOp::Min) == Rgba8{40, 100, 20, 80});
  CHECK(with({BlendFactor::Zero, BlendFactor::Zero}, BlendOp::Max) == Rgba8{100, 160, 60, 200});
  state.blend_color = {0.5F, 7, 0, 0.25F};
  CHECK(with({BlendFactor::ConstantColor, BlendFactor::OneMinusConstantColor}, BlendOp::Add) ==
        Rgba8{70, 160, 20, 170});
  CHECK(with({BlendFactor::OneMinusConstantAlpha, BlendFactor::ConstantAlpha}, BlendOp::Subtract) ==
        Rgba8{5, 95, 40, 10});
  state.color_mask = {true, false, true, false};
  CHECK(with({}, BlendOp::Add) == Rgba8{40, 100, 60, 200});
}

TEST_CASE("a masked alpha is what the next triangle of the same draw blends with") {
  Scene scene = stage(1, 1);
  scene.image.clear = {0, 0, 0, 0.2F};
  Draw& draw = add_layer(scene, glm::vec4(1));
  draw.instances = 2;
  draw.state.blend = {{BlendFactor::DstAlpha, BlendFactor::One}};
  draw.state.color_mask[3] = false;
  CHECK(picture_of(scene).at(0, 0) == Rgba8{102, 102, 102, 51});
}

}  // namespace plumbline::test
