// All that an input can vary: a camera, an object, a time, parameters, textures, one triangle and a
// point in it. A sample is one flat list of numbers, each exactly a float.
#pragma once

#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "verdict/diff/pairing/link.hpp"
#include "verdict/diff/search/dice.hpp"

namespace plumbline::detail::diff {

using Sample = std::vector<double>;

inline constexpr int kCorners = 3;
inline constexpr int kBufferElements = 24;
inline constexpr glm::ivec2 kPictureSize{320, 240};

/// Where the numbers that every sample has begin. The camera's are relative to the object's
/// position.
namespace at {
inline constexpr int kTime = 0;
inline constexpr int kPosition = 1;
inline constexpr int kRotation = 4;
inline constexpr int kScale = 7;
inline constexpr int kOrtho = 10;
inline constexpr int kUp = 11;
inline constexpr int kFov = 14;
inline constexpr int kAim = 15;
inline constexpr int kEye = 18;
inline constexpr int kPoint = 21;  ///< two numbers, which place the fragment in the triangle
}  // namespace at

/// The first nine are in the order of `at`.
enum class Role {
  Time,
  Position,
  Rotation,
  Scale,
  Ortho,
  Up,
  Fov,
  Aim,
  Eye,
  Point,
  Parameter,
  Attribute,
  Texture
};

struct Variable {
  double usual;  ///< the plainest value
  double low;
  double high;
  double scale = 1;  ///< of an ordinary change
  bool is_whole = false;
};

/// A run of variables. An attribute has `size` for each corner; a texture has a phase for each
/// channel.
struct Quantity {
  Role role;
  std::string name;
  int first;
  int count;
  int size = 0;
  AttributeInfo attribute{};
};

class Space {
 public:
  /// A parameter of the original that has no link keeps its default, unless `varies_all`.
  Space(const Pair& pair, const Links& links, bool varies_all = false);

  const std::vector<Variable>& variables() const { return variables_; }
  const std::vector<Quantity>& quantities() const { return quantities_; }
  /// By the original's name for it, or `port_only(name)`. Null if there is none.
  const Quantity* find(Role role, std::string_view name) const;

  /// Holds it at its usual value.
  void pin(const Quantity& quantity);

  Sample usual() const;
  /// Plain and special values come up often, unless `is_generic`.
  Sample draw(std::uint64_t seed, bool is_generic = false) const;
  void redraw(const Quantity& quantity, Dice& dice, Sample& sample, bool is_generic = false) const;
  /// The nearest value that the variable may have.
  double fitted(std::size_t variable, double value) const;

 private:
  Quantity& add(Role role, std::string name, const std::vector<Variable>& variables);
  void add_view();
  void add_parameter(const Side& side, const Declared& declared, const std::vector<bool>& varies);
  void add_attribute(const std::string& name, const Declared& declared, int size);
  void move_near(const Scene& scene);
  double drawn(const Quantity& quantity, const Variable& variable, Dice& dice,
               bool is_generic) const;

  std::vector<Variable> variables_;
  std::vector<Quantity> quantities_;
  double towards_viewer_;  ///< the sign of z
  std::optional<Draw> near_;
};

inline std::string port_only(const std::string& name) { return "port:" + name; }

inline glm::vec3 vector_at(const Sample& sample, int first) {
  return glm::dvec3(sample[first], sample[first + 1], sample[first + 2]);
}

}  // namespace plumbline::detail::diff
