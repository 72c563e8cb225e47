// DRCP restates a nogood or a declared bound as an inference each time that it is used. A scaffold cites the nogood
// itself and needs no step for the bound, so those lines leave no step behind.
#include "solver/recovery/drcp.hpp"

#include <algorithm>

#include "scaffold/line_scanner.hpp"

namespace putlog {
namespace {

/// The numbers that the proof gives its atoms and its steps.
enum class DrcpAtom : std::int64_t {};
enum class DrcpStep : std::int64_t {};

class DrcpReader {
 public:
  DrcpReader(const Source& proof, const Model& model, StepSink& sink) : model_(model), sink_(sink), scanner_(proof) {}

  bool run() {
    while (scanner_.next_line()) {
      atoms_.clear();
      if (scanner_.accept_word("a")) {
        read_definition();
      } else if (scanner_.accept_word("i")) {
        read_inference();
      } else if (scanner_.accept_word("n")) {
        read_nogood();
      } else if (scanner_.accept_word("c")) {
        read_conclusion();
        return true;
      } else if (scanner_.accept_word("d")) {
        read_known_step();  // Deleting is the elaborator's business.
      } else {
        throw scanner_.error("expected a line of DRCP, which starts with a, i, n or c");
      }
      scanner_.expect_line_end();
    }
    return false;
  }

 private:
  struct Known {
    StepId step = StepId::none;  // None for a fact of a declared domain.
    bool is_nogood = false;
    std::uint64_t fingerprint = 0;  // Of a nogood's atoms.
  };

  void read_definition() {
    const DrcpAtom id{scanner_.number_in(1, INT64_MAX, "an atom's number")};
    if (!scanner_.accept_symbol("[")) throw scanner_.error("expected an atom such as [x >= 3]");
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.name("a variable");
    const std::optional<VarId> var = model_.find_variable(name);
    if (!var) {
      throw scanner_.error_at(start, fmt::format("{} has no variable {}", model_.source.name, printable(name)));
    }
    const std::optional<Comparison> comparison = scanner_.accept_comparison();
    if (!comparison) throw scanner_.error("expected >=, <=, == or !=");
    const Value value = scanner_.number_in(-limits::magnitude, limits::magnitude, "a value");
    if (!scanner_.accept_symbol("]")) throw scanner_.error("expected ]");
    definitions_[id] = {*var, *comparison, value};
  }

  /// Nothing, for the 0 that ends a list, and where the numbers end.
  std::optional<Atom> read_literal() {
    if (!scanner_.at_number()) return std::nullopt;
    const std::size_t start = scanner_.offset();
    const std::int64_t number = scanner_.number_in(-INT64_MAX, INT64_MAX, "an atom's number");
    if (number == 0) return std::nullopt;
    const auto found = definitions_.find(DrcpAtom{std::abs(number)});
    if (found == definitions_.end()) throw scanner_.error_at(start, "no earlier line defines this atom");
    return number > 0 ? found->second : ~found->second;
  }

  DrcpStep read_number_and_atoms() {
    const std::size_t start = scanner_.offset();
    const DrcpStep id{scanner_.number_in(1, INT64_MAX, "a step's number")};
    if (steps_.contains(id)) throw scanner_.error_at(start, "an earlier step has this number");
    while (const std::optional<Atom> atom = read_literal()) atoms_.push_back(*atom);
    return id;
  }

  Known read_known_step() {
    const std::size_t start = scanner_.offset();
    const auto found = steps_.find(DrcpStep{scanner_.number("a step's number")});
    if (found == steps_.end()) throw scanner_.error_at(start, "no earlier step has this number");
    return found->second;
  }

  /// The same for the same atoms in any order.
  std::uint64_t fingerprint() const {
    std::uint64_t sum = 0;
    for (const Atom& atom : atoms_) sum += atom.hash();
    return sum;
  }

  void read_inference() {
    const DrcpStep id = read_number_and_atoms();
    const std::optional<Atom> conclusion = read_literal();
    if (conclusion) atoms_.push_back(~*conclusion);
    std::string rule;
    const auto read_rule = [&] {
      if (scanner_.accept_symbol("l:")) rule = scanner_.name("a rule's name");
    };
    read_rule();
    const std::size_t tag_offset = scanner_.offset();
    const std::int64_t tag =
        scanner_.accept_symbol("c:") ? scanner_.number_in(1, INT64_MAX, "a constraint's number") : 0;
    read_rule();

    Step step{.kind = StepKind::inference, .atoms = atoms_, .concludes_atom = conclusion.has_value(), .rule = rule};
    const bool is_in_model = tag <= std::ssize(model_.constraints);
    const auto cited = steps_.find(DrcpStep{tag});
    if (cited != steps_.end() && cited->second.is_nogood && (rule == "nogood" || !is_in_model)) {
      const Known nogood = cited->second;
      const Step restatement{.kind = StepKind::nogood, .atoms = atoms_, .antecedents = {&nogood.step, 1}};
      steps_[id] = {nogood.fingerprint == fingerprint() ? nogood.step : add(restatement)};
    } else if (std::ranges::any_of(atoms_, [&](Atom atom) { return model_.domain(atom.var).entails(~atom); })) {
      steps_[id] = {};
    } else if (is_in_model || rule == "nogood") {
      // Pumpkin also tags nogoods that it never writes, such as its bound on the objective.
      if (tag != 0 && is_in_model) step.constraint = static_cast<ConstraintId>(tag - 1);
      steps_[id] = {add(step)};
    } else {
      throw scanner_.error_at(tag_offset, fmt::format("this is no earlier nogood, and {} has only {} constraints",
                                                      model_.source.name, model_.constraints.size()));
    }
  }

  void read_nogood() {
    const DrcpStep id = read_number_and_atoms();
    const bool has_hints = !scanner_.at_line_end();
    antecedents_.clear();
    while (!scanner_.at_line_end()) {
      if (const StepId step = read_known_step().step; step != StepId::none) antecedents_.push_back(step);
    }
    const StepId step =
        add({.kind = StepKind::nogood, .atoms = atoms_, .antecedents = antecedents_, .has_antecedents = has_hints});
    steps_[id] = {step, true, fingerprint()};
    if (atoms_.size() <= 1) units_.emplace_back(atoms_.empty() ? std::nullopt : std::optional(~atoms_.front()), step);
  }

  void read_conclusion() {
    Step step{.kind = StepKind::conclusion, .concluded = ConclusionKind::unsatisfiable, .line = scanner_.line()};
    std::optional<Atom> bound;
    if (!scanner_.accept_word("UNSAT")) {
      bound = read_bound();
      step.concluded = ConclusionKind::bound;
      step.number = bound->value;
    }
    scanner_.expect_line_end();
    if (scanner_.next_line()) throw scanner_.error("the conclusion must be the last line");

    // The conclusion has no hints, but as a rule a nogood has just said the same.
    const auto same =
        std::ranges::find_if(units_, [&](const auto& unit) { return !unit.first || unit.first == bound; });
    step.has_antecedents = same != units_.end();
    if (step.has_antecedents) step.antecedents = {&same->second, 1};
    sink_.add(step);
  }

  Atom read_bound() {
    const std::size_t start = scanner_.offset();
    const std::optional<Atom> atom = read_literal();
    if (!atom) throw scanner_.error_at(start, "expected UNSAT, or an atom that bounds the objective");
    if (model_.goal == Goal::satisfy) throw scanner_.error_at(start, "this is a bound, but the model has no objective");
    const Atom expected = ~model_.better_than(atom->value);
    if (*atom == expected) return expected;

    // On a variable with two values, an equality is a bound.
    const Domain& domain = model_.domain(model_.objective);
    const Atom worst = ~model_.better_than(model_.goal == Goal::minimize ? domain.upper() : domain.lower());
    if (*atom == equal(model_.objective, worst.value)) return worst;
    throw scanner_.error_at(start, fmt::format("expected a bound on the objective such as {}, but this is {}",
                                               model_.describe(expected), model_.describe(*atom)));
  }

  StepId add(Step step) {
    step.line = scanner_.line();
    return sink_.add(step);
  }

  const Model& model_;
  StepSink& sink_;
  LineScanner scanner_;
  HashMap<DrcpAtom, Atom> definitions_;
  HashMap<DrcpStep, Known> steps_;
  /// What each nogood of at most one atom concludes; nothing stands for false.
  std::vector<std::pair<std::optional<Atom>, StepId>> units_;
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
};

}  // namespace

bool read_drcp(const Source& proof, const Model& model, StepSink& sink) { return DrcpReader(proof, model, sink).run(); }

}  // namespace putlog
