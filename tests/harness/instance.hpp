// Small random models, and their solutions by brute force. Nothing here uses the library that it tests.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace putlog::testing {

using Number = std::int64_t;
using Numbers = std::vector<Number>;

/// A variable of the instance, or a constant.
struct Operand {
  std::optional<std::size_t> var = {};
  Number constant = 0;
  bool is_boolean = false;
};

struct Argument {
  enum class Shape { scalar, array, set, array_of_singletons };

  Shape shape;
  std::vector<Operand> operands;
};

/// A constraint's arguments under one assignment, as an oracle sees them.
struct Tuple {
  std::vector<Numbers> arguments;

  Number operator[](std::size_t place) const { return arguments[place].front(); }
  const Numbers& list(std::size_t place) const { return arguments[place]; }
};

class Instance;

/// What the docs promise of a constraint's propagation, when no variable is repeated.
enum class Promise { none, bounds, domain };

/// A row of the harness's table.
struct Spec {
  std::string predicate;
  /// A letter for each argument: `i`nteger or `b`oolean variable, `c`onstant, `S`et. `I`, `B` and `C` are arrays, all
  /// of one length. `n` and `N` are variables that are never negative.
  std::string signature;
  std::function<bool(const Tuple&)> holds;
  Promise promise = Promise::none;
  bool has_reified_forms = false;
  std::string annotation = {};
  /// In place of the signature, for arguments that depend on each other.
  std::function<std::vector<Argument>(Instance&)> make_arguments = {};
  /// Rules that its instances must set off, where they could all be solved without.
  std::vector<std::string> rules = {};
};

enum class Form { plain, reified, implied };

class Instance {
 public:
  /// How often an operand is a variable that exists already.
  Instance(std::uint64_t seed, int percent_repeated) : random_(seed), percent_repeated_(percent_repeated) {}

  Number between(Number least, Number most) {
    return least + static_cast<Number>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }
  bool chance(int percent) { return between(0, 99) < percent; }

  /// A constant, an old variable or a new one, whose domain is a random part of the range.
  Operand integer(Number least = -4, Number most = 4);
  Operand boolean();
  Operand variable(Numbers domain, bool is_boolean = false);
  Argument integers(Number count, Number least = -3, Number most = 3);
  Argument constants(Number count, Number least, Number most);
  static Argument scalar(Operand operand) { return {Argument::Shape::scalar, {operand}}; }
  static Argument scalar(Number constant) { return scalar(Operand{.constant = constant}); }
  static Argument array(const Numbers& constants);
  Argument set(Number least, Number most);

  void post(const Spec& spec, Form form);

  /// `solve` is what follows that word. `is_output` says which variables are; by default, all.
  std::string flatzinc(const std::string& solve = "satisfy", const std::vector<bool>& is_output = {}) const;
  const std::vector<Numbers>& domains() const { return domains_; }
  double assignments() const;
  /// In lexicographic order.
  std::vector<Numbers> solutions() const;
  Instance without_holes() const;
  /// With only the constraints at these places.
  Instance with_only(const std::vector<std::size_t>& places) const;
  static std::string name(std::size_t var) { return "x" + std::to_string(var); }

 private:
  struct Posted {
    const Spec* spec;
    Form form;
    std::vector<Argument> arguments;
  };

  std::optional<Operand> old_variable(bool is_boolean, Number least);
  /// Whether brute force can afford no more variables.
  bool is_crowded() const { return assignments() > 1500; }
  Argument argument(char letter, Number length);
  static bool holds(const Posted& posted, const Numbers& values, Tuple& scratch);

  std::mt19937_64 random_;
  int percent_repeated_;
  std::vector<Numbers> domains_;
  std::vector<bool> is_boolean_;
  std::vector<Posted> posted_;
};

/// Every row, from the files of tests/constraints/.
const std::vector<Spec>& all_specs();

/// A mix of those rows. Most random constraints contradict the rest, so one that leaves no solution is usually taken
/// back.
Instance random_model(int seed, int percent_contradicting = 15);

}  // namespace putlog::testing
