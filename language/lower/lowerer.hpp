// Lowers one stage to a `Program` by running its syntax tree on nodes in place of numbers. Calls
// are inlined, and types are checked on the way.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "language/lower/graph/flow.hpp"
#include "language/lower/stage/stage_io.hpp"
#include "language/syntax/tree.hpp"

namespace plumbline::detail::language::lower {

using syntax::Expr;
using syntax::Function;
using syntax::Stmt;
using syntax::Variable;

/// Of calls, statements and operations, one within another. It bounds our own stack.
inline constexpr int kMaxLoweringDepth = 600;
/// In one variable.
inline constexpr int kMaxVariableNumbers = 1 << 17;

/// Where a value is kept. Members and indices narrow it before anything is read, so that one
/// element of a long array costs no more than that element.
struct Place {
  enum class Storage { Nodes, Cells, Slots };
  /// One that is not known yet.
  struct Index {
    NodeId node;
    int stride;
    int count;  ///< 0 for a buffer's
  };

  Type type;
  Storage storage = Storage::Nodes;
  std::shared_ptr<const std::vector<NodeId>> nodes{};
  link::UniformEntry* uniform = nullptr;
  int first = 0;
  std::vector<int> picks{};  ///< each number's offset from `first`, unless they lie in a row
  std::vector<Index> indices{};
  bool is_const = false;
  /// For traces: the vector or matrix of which this is a part, and the source's words for it.
  std::shared_ptr<const Place> whole{};
  const Expr* written_as = nullptr;

  static Place of(Value value) {
    return {.type = std::move(value.type),
            .nodes = std::make_shared<const std::vector<NodeId>>(std::move(value.nodes))};
  }
  int offset(int number) const { return first + (picks.empty() ? number : picks[number]); }
};

class Lowerer {
 public:
  Lowerer(link::StageKind stage, const StageSource& source, const syntax::Module& module,
          link::Linkage& linkage);

  /// Puts the stage into the linkage's shader. `arguments` are for the entry's uniform parameters.
  void lower_stage(const std::vector<const Expr*>& arguments);

 private:
  struct Local {
    std::string_view name;
    Type type;
    int first_cell;
    bool is_const;
    bool has_outlived_loop = false;
  };
  /// The function that is being lowered.
  struct Frame {
    const syntax::Module* module = nullptr;
    const Function* function = nullptr;
    std::vector<Local> locals{};
    Place result{};
    std::optional<Value> generic_result{};
    int loop_depth = 0;
    int switch_depth = 0;
    bool is_traced = true;
    bool sees_cells = true;  ///< false in an initializer, which reads globals' first values
  };
  /// A texture, a sampler or a buffer.
  struct Resource {
    std::string name;
    Type type;
    std::string sampler_name{};  ///< if the source joined a texture and a sampler
    link::UniformEntry* buffer = nullptr;
  };
  /// Counts towards `kMaxLoweringDepth` while it lasts.
  class Descent {
   public:
    explicit Descent(Lowerer& lowerer);
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent() { --depth_; }

   private:
    int& depth_;
  };

  // lowerer.cpp
  /// Makes this the place of new nodes and of errors, unless it is within our own definitions.
  void at(const Location& location);
  void mark(Mark::Kind kind, std::string name, std::vector<NodeId> nodes = {});
  void mark_step(const std::string& name, const Value& value);
  const Function& find_entry() const;
  void call_entry(const Function& entry, const std::vector<const Expr*>& arguments);
  StagePort port_of(const Variable& variable);
  bool is_glsl() const { return values_.dialect == Dialect::Glsl; }

  // types.cpp
  Type resolve(const syntax::TypeSpec& spec, std::size_t skipped_lengths = 0, int open_length = 0);
  Type resolve_struct(const syntax::StructDecl& declared);
  int constant_whole(const Expr& expression, std::string_view what);
  Value initial_value(const Variable& variable);
  Value list_value(const Expr& list, const Type& type);
  void gather_list(const Expr& list, std::vector<Value>& parts);

  // globals.cpp
  void declare_globals();
  void write_globals(const Location& entry);
  bool is_stage_output(const Variable& variable) const;
  const Local* local_named(std::string_view name) const;
  Place named(const Expr& name);
  [[noreturn]] void fail_for_name(std::string_view name) const;
  Place global(const Variable& variable, const syntax::Module& module);
  Place make_global(const Variable& variable);

  // uniforms.cpp
  Place uniform(const Variable& variable);
  Value resources(const std::string& name, const Type& type, const Variable& variable);
  std::optional<Value> builtin(std::string_view name, bool allows_any_base);
  std::optional<Value> bound_builtin(const Variable& variable, const Type& type,
                                     std::string& builtin_name);
  std::optional<Value> fit_builtin(const Value& value, const Type& type);
  std::optional<Value> texture_uniform(std::string_view name);
  Place parameter_place(link::UniformEntry& entry);

  // places.cpp
  Place locate(const Expr& expression);
  Place member(Place object, const Expr& expression);
  Place swizzle(Place object, std::string_view letters);
  Place element(Place object, const Expr& expression);
  Place allocate(const Value& value);
  Value load(const Place& place);
  NodeId load_number(const Place& place, int offset, std::size_t first_index);
  Value load_slots(const Place& place);
  NodeId slot_number(const Place& place, int first_slot, int offset);
  void store(const Place& place, const Value& value);
  void store_number(const Place& place, int offset, std::size_t first_index, NodeId where,
                    NodeId id);
  /// Converts, stores and traces. Returns what was stored.
  Value assign(const Place& place, const Value& value);

  // expressions.cpp
  Value evaluate(const Expr& expression);
  std::vector<Value> evaluate_all(std::span<const Expr* const> expressions);
  Value step_by_one(const Expr& expression);
  Value binary(const Expr& expression);
  Value assignment(const Expr& expression);
  Value conditional(const Expr& expression);
  Value construct(const Expr& expression);
  /// Evaluates and traces the condition of a branch.
  NodeId decide(const Expr& condition);

  // statements.cpp
  void run(const Stmt& statement);
  void run_block(const Stmt& block);
  void run_sequence(const Stmt& sequence);
  void declare(const Variable& variable);
  void run_return(const Stmt& statement);
  void run_switch(const Stmt& statement);
  void discard_where(NodeId condition, std::string text);

  // loops.cpp
  void run_loop(const Stmt& loop);
  bool unroll(const Stmt& loop);
  void run_round(const Stmt& loop);
  void test_loop(const Stmt& loop);
  void run_real_loop(const Stmt& loop);
  void leave_real_loop(Flow& outer, const std::vector<std::size_t>& carried_cells);

  // calls.cpp
  Value call(const Expr& expression);
  Value call_subroutine(const Expr& expression, const std::vector<Place>& places,
                        const std::vector<Value>& arguments);
  Value call_with(const Function& function, const syntax::Module& module,
                  const std::vector<Place>& places, std::vector<Value> arguments);
  std::optional<std::pair<const Function*, int>> best_overload(const syntax::Module& module,
                                                               std::string_view name,
                                                               const std::vector<Value>& arguments);
  std::optional<int> argument_cost(const Variable& parameter, const Value& argument);
  [[noreturn]] void fail_for_call(std::string_view name, const std::vector<Value>& arguments) const;
  void prepare_arguments(const Function& function, std::vector<Value>& arguments);
  /// Leaves each parameter's last value in `arguments`.
  Value inline_call(const Function& function, const syntax::Module& module,
                    std::vector<Value>& arguments, bool is_entry = false);

  // primitives.cpp
  std::optional<Value> primitive(const Expr& expression, const std::vector<Value>& arguments);
  NodeId reduce(Op op, const Value& value);

  // textures.cpp
  struct TextureRead;
  const Resource& resource_of(const Value& value);
  Value add_resource(Resource resource);
  std::optional<Value> texture_function(std::string_view name, const std::vector<Value>& arguments);
  std::optional<Value> hlsl_lookup(std::string_view name, const std::vector<Value>& arguments);
  std::optional<Value> glsl_lookup(std::string_view name, const std::vector<Value>& arguments);
  Value method(const Expr& expression);
  Value texture_method(const Expr& expression, const Value& texture);
  Value texel_at(const Value& texture, const Value& position);
  Value look_up(const TextureRead& read);
  /// The width, height and depth of a level, and the number of levels, as Ints.
  std::array<NodeId, 4> texture_size(const Resource& texture, NodeId level);

  link::StageKind stage_;
  const StageSource& source_;
  const syntax::Module& module_;
  link::Linkage& linkage_;
  Graph graph_;
  Values values_;
  StageIo io_;
  Flow flow_;
  Frame frame_;
  int depth_ = 0;
  std::vector<const Function*> call_stack_;
  std::unordered_map<const syntax::StructDecl*, Type> struct_types_;
  std::unordered_map<const Variable*, std::optional<Place>> globals_;  ///< none while being made
  std::unordered_map<const Variable*, Place> global_cells_;  ///< those that may be written to
  std::vector<const Variable*> outputs_;
  std::deque<Resource> resources_;
  std::unordered_set<const Stmt*> long_loops_;  ///< found too long to unroll
};

}  // namespace plumbline::detail::language::lower
