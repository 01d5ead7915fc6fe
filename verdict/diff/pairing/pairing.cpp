#include "verdict/diff/pairing/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "language/link/engine_names.hpp"
#include "verdict/diff/pairing/likeness.hpp"

namespace plumbline::detail::diff {
namespace {

bool takes_builtin(const Declared& declared, const Builtin& builtin) {
  if (declared.kind != PortKind::Parameter) return false;
  if (builtin.size == 16) return declared.matrix_side >= 3;
  return declared.matrix_side == 0 &&
         (declared.size == builtin.size || (builtin.size > 1 && declared.size == builtin.size + 1));
}

bool are_same_standard(const Declared& a, const Declared& b) {
  return a.standard == b.standard && a.standard != StandardAttribute::None;
}

bool are_same_semantic(const Declared& a, const Declared& b) {
  return are_same_standard(a, b) || (!a.semantic.empty() && a.semantic == b.semantic);
}

bool are_same_name(const Declared& a, const Declared& b) {
  return name_stem(a.name) == name_stem(b.name) ||
         (a.kind != PortKind::Parameter && language::link::names_agree(a.name, b.name));
}

/// A vector may be longer on one side, as a colour with no alpha is.
bool have_like_shapes(const Declared& a, const Declared& b) {
  if (a.kind != b.kind) return false;
  if (a.kind == PortKind::Texture) return a.size == b.size || !a.is_read || !b.is_read;
  return a.size == b.size || (std::max(a.size, b.size) <= 4 && a.matrix_side == b.matrix_side);
}

class Pairer {
 public:
  explicit Pairer(const Pair& pair)
      : pair_(pair), sides_{declarations(pair, pair.original), declarations(pair, pair.port)} {}

  Pairing run(const std::vector<std::pair<std::string, std::string>>& given) {
    for (const auto& [original, port] : given) link_as_given(original, port);
    link_builtins_by_name();
    link_where("semantic", [](const Declared& a, const Declared& b) {
      return a.kind == PortKind::Attribute && !a.semantic.empty() && a.semantic == b.semantic;
    });
    link_where("name", [&](const Declared& a, const Declared& b) {
      return a.name == b.name && is_sure(a, b);
    });
    link_where("name", [&](const Declared& a, const Declared& b) {
      return are_same_name(a, b) && is_sure(a, b);
    });
    link_where("semantic", [&](const Declared& a, const Declared& b) {
      return are_same_standard(a, b) && is_sure(a, b);
    });
    const Links chosen = choose_by_values(pair_, links_, open_choices());
    links_.insert(links_.end(), chosen.begin(), chosen.end());
    link_by_place();
    refuse_what_is_unfed();

    Pairing pairing{links_, notes()};
    std::ranges::stable_sort(pairing.links, {}, &Link::kind);
    return pairing;
  }

 private:
  const Side& side_of(int side) const { return side == 0 ? pair_.original : pair_.port; }

  bool is_linked(int side, const Declared& declared) const {
    return (side == 0 ? link_of_original : link_of_port)(links_, declared.kind, declared.name) !=
           nullptr;
  }

  std::vector<const Declared*> left_over(int side, bool only_read) const {
    std::vector<const Declared*> left;
    for (const Declared& declared : sides_[side]) {
      if (!is_linked(side, declared) && (declared.is_read || !only_read)) left.push_back(&declared);
    }
    return left;
  }

  /// Not where an attribute's name says one thing and its semantic another, nor for a matrix that
  /// may be meant for row vectors on one side, nor for a varying that may have been packed anew.
  bool is_sure(const Declared& a, const Declared& b) const {
    if (a.matrix_side > 0) return pair_.original.is_effect() == pair_.port.is_effect();
    if (a.kind == PortKind::Varying) return a.size <= b.size;
    if (a.kind != PortKind::Attribute || (are_same_name(a, b) && are_same_standard(a, b)))
      return true;
    const auto rivals = [&](const Declared& one, int other_side, const Declared& other) {
      return std::ranges::any_of(left_over(other_side, true), [&](const Declared* rival) {
        return rival != &other && rival->kind == one.kind &&
               (are_same_name(one, *rival) || are_same_standard(one, *rival));
      });
    };
    return !rivals(a, 1, b) && !rivals(b, 0, a);
  }

  void link_as_given(const std::string& original, const std::string& port) {
    for (const Declared& declared : sides_[0]) {
      const Declared* partner = find_declared(sides_[1], declared.kind, port);
      if (declared.name != original || partner == nullptr) continue;
      if (!have_like_shapes(declared, *partner))
        throw Error(fmt::format("--pair: '{}' and '{}' are not of one shape", original, port));
      return links_.push_back({declared.kind, original, port, "you"});
    }
    std::array<std::vector<std::string_view>, 2> names;
    for (int side = 0; side < 2; ++side) {
      for (const Declared& declared : sides_[side]) names[side].push_back(declared.name);
    }
    throw Error(fmt::format(
        "--pair {}={}: these are not two names of one kind. The original has: {}. The port has: {}",
        printable(original), printable(port), fmt::join(names[0], ", "),
        fmt::join(names[1], ", ")));
  }

  Link builtin_link(int side, const Declared& declared, const Builtin& builtin,
                    std::string_view how) const {
    return {declared.kind,
            side == 0 ? declared.name : "",
            side == 0 ? "" : declared.name,
            how,
            &builtin,
            0,
            builtin.size == 16 && side_of(side).is_effect()};
  }

  void link_builtins_by_name() {
    for (int side = 0; side < 2; ++side) {
      for (const Declared* declared : left_over(side, true)) {
        // What both sides have as a parameter, and one gives a default, is a material's.
        const bool is_of_material =
            std::ranges::any_of(sides_[1 - side], [&](const Declared& other) {
              return other.kind == declared->kind && are_same_name(*declared, other) &&
                     (other.has_default || declared->has_default);
            });
        for (const Builtin& builtin : linkable_builtins()) {
          if (!is_of_material && takes_builtin(*declared, builtin) &&
              std::ranges::count(split_words(builtin.stems), name_stem(declared->name)) > 0)
            links_.push_back(builtin_link(side, *declared, builtin, "name"));
        }
      }
    }
  }

  void link_where(std::string_view how, const auto& agree) {
    for (const Declared* port : left_over(1, false)) {
      std::vector<const Declared*> originals = left_over(0, false);
      std::stable_partition(originals.begin(), originals.end(), std::mem_fn(&Declared::is_read));
      for (const Declared* original : originals) {
        if (!have_like_shapes(*original, *port) || !agree(*original, *port)) continue;
        // An unread texture may be just a name, while another of the same side does its work.
        if (port->kind == PortKind::Texture && !(original->is_read && port->is_read)) continue;
        links_.push_back({port->kind, original->name, port->name, how});
        break;
      }
    }
  }

  double prior_of(const Declared& original, const Declared& port) const {
    double prior =
        0.1 + (are_same_name(original, port) ? 1 : 0.8 * name_likeness(original.name, port.name));
    if (are_same_semantic(original, port)) prior += port.kind == PortKind::Attribute ? 0.9 : 0.2;
    if (original.size != port.size) prior -= 0.08;
    if (port.kind == PortKind::Texture && pair_.original.code().textures[original.first].is_main &&
        pair_.port.code().textures[port.first].is_main)
      prior += 0.2;
    if (port.kind == PortKind::Parameter && port.has_default &&
        pair_.original.parameter(original.name)->default_value ==
            pair_.port.parameter(port.name)->default_value)
      prior += 0.2;
    return prior;
  }

  void add_builtin_options(int side, const Declared& declared, OpenChoice& choice) const {
    for (const Builtin& builtin : linkable_builtins()) {
      if (declared.has_default || !takes_builtin(declared, builtin)) continue;
      choice.options.push_back({builtin_link(side, declared, builtin, ""), declared.size, 0});
      if (builtin.size != 16) continue;
      choice.options.push_back({choice.options.back().link, declared.size, -0.01});
      choice.options.back().link.is_transposed ^= true;
    }
  }

  void add_options(const Declared& original, const Declared& port, double place_prior,
                   OpenChoice& choice) const {
    const double prior = prior_of(original, port) + place_prior;
    const std::string_view how = are_same_name(original, port)       ? "name"
                                 : are_same_standard(original, port) ? "semantic"
                                                                     : "";
    Link link{port.kind, original.name, port.name, how};
    choice.options.push_back({link, std::max(1, port.size), prior});
    if (port.matrix_side > 0 && pair_.original.is_effect() != pair_.port.is_effect()) {
      link.is_transposed = true;
      choice.options.push_back({link, port.size, prior + 0.001});
    }
    // A vector may have been split, as _MainTex_ST is into a tiling and an offset.
    for (link.offset = 1; port.kind != PortKind::Texture && original.size <= 4 &&
                          link.offset + port.size <= original.size;
         ++link.offset)
      choice.options.push_back({link, port.size, 0});
  }

  std::vector<OpenChoice> open_choices() const {
    std::vector<OpenChoice> choices;
    const std::vector<const Declared*> originals = left_over(0, true);
    const std::vector<const Declared*> ports = left_over(1, true);
    const auto place_in = [](const std::vector<const Declared*>& all, const Declared* one) {
      return std::count_if(all.begin(), std::ranges::find(all, one),
                           [&](const Declared* other) { return other->kind == one->kind; });
    };
    for (const Declared* port : ports) {
      OpenChoice& choice = choices.emplace_back();
      for (const Declared* original : originals) {
        // A port that reads the normal where the original reads the tangent is wrong, not renamed.
        const bool is_other_standard =
            port->standard != StandardAttribute::None &&
            original->standard != StandardAttribute::None && port->standard != original->standard &&
            !are_same_name(*original, *port) &&
            (port->standard != StandardAttribute::Uv || !port->semantic.empty());
        if (have_like_shapes(*original, *port) && !is_other_standard)
          add_options(*original, *port,
                      0.05 / static_cast<double>(1 + std::abs(place_in(ports, port) -
                                                              place_in(originals, original))),
                      choice);
      }
      add_builtin_options(1, *port, choice);
    }
    for (const Declared* original : originals)
      add_builtin_options(0, *original, choices.emplace_back());
    std::erase_if(choices, [](const OpenChoice& choice) { return choice.options.empty(); });
    for (OpenChoice& choice : choices)
      std::ranges::stable_sort(choice.options, std::greater{}, &OpenChoice::Option::prior);
    return choices;
  }

  /// Whether nothing would feed it without a link.
  bool needs_link(int side, const Declared& declared) const {
    switch (declared.kind) {
      case PortKind::Attribute: return side == 1 && declared.standard == StandardAttribute::None;
      case PortKind::Parameter: return !declared.has_default;
      case PortKind::Texture: return side == 1 && !declared.has_default;
      default: return side == 1 && !pair_.compares_vertices();
    }
  }

  /// Only where both sides have as many left of one kind and size.
  void link_by_place() {
    for (const Declared* port : left_over(1, true)) {
      std::array<std::vector<const Declared*>, 2> alike{left_over(0, true), left_over(1, true)};
      for (std::vector<const Declared*>& each : alike) {
        std::erase_if(each, [&](const Declared* other) {
          return other->kind != port->kind ||
                 (other->size != port->size && port->kind != PortKind::Attribute);
        });
      }
      if (alike[0].size() == alike[1].size() &&
          (needs_link(1, *port) || port->kind != PortKind::Attribute))
        links_.push_back({port->kind, alike[0][0]->name, port->name, "place"});
    }
  }

  void refuse_what_is_unfed() const {
    std::array<std::vector<std::string>, 2> names;
    bool is_unfed = false;
    for (int side = 0; side < 2; ++side) {
      for (const Declared* declared : left_over(side, true)) {
        names[side].push_back(fmt::format("{} {}", kind_name(declared->kind), declared->name));
        // A port that has lost all trace of one of the original's inputs is simply wrong.
        const bool has_rival = std::ranges::any_of(
            left_over(1, true), [&](const Declared* port) { return port->kind == declared->kind; });
        is_unfed |= needs_link(side, *declared) && (side == 1 || has_rival);
      }
      if (names[side].empty()) names[side].emplace_back("nothing");
    }
    if (!is_unfed) return;
    throw Error(fmt::format(
        "the two shaders cannot be paired. Left over:\n  in {}: {}\n  in {}: {}\n"
        "Say which is which with --pair ORIGINAL=PORT, or feed a uniform with --bind NAME=BUILTIN",
        pair_.original.name, fmt::join(names[0], ", "), pair_.port.name,
        fmt::join(names[1], ", ")));
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> all;
    for (int side = 0; side < 2; ++side) {
      for (const Declared* declared : left_over(side, true)) {
        if (declared->only_feeds_varyings) continue;
        const bool is_held = declared->kind == PortKind::Parameter && declared->has_default;
        all.push_back(fmt::format("only the {} has the {} {}{}", side == 0 ? "original" : "port",
                                  kind_name(declared->kind), declared->name,
                                  is_held ? ", which therefore keeps its default"
                                  : declared->kind == PortKind::Varying ? ", which is not compared"
                                                                        : ""));
      }
    }
    for (const Link& link : links_) {
      const Declared* original = find_declared(sides_[0], PortKind::Parameter, link.original);
      const Declared* port = find_declared(sides_[1], PortKind::Parameter, link.port);
      if (original == nullptr || port == nullptr || !original->is_read || !original->has_default ||
          !port->has_default || original->size != port->size)
        continue;
      const std::vector<float>& theirs = pair_.original.parameter(link.original)->default_value;
      const std::vector<float>& ours = pair_.port.parameter(link.port)->default_value;
      if (theirs != ours)
        all.push_back(fmt::format("the default of {} is {} in the original, and {} in the port",
                                  link.original, fmt::join(theirs, ", "), fmt::join(ours, ", ")));
    }
    return all;
  }

  const Pair& pair_;
  std::array<std::vector<Declared>, 2> sides_;
  Links links_;
};

}  // namespace

Pairing pair_up(const Pair& pair, const std::vector<std::pair<std::string, std::string>>& given) {
  return Pairer(pair).run(given);
}

}  // namespace plumbline::detail::diff
