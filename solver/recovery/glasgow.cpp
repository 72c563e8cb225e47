// A step is an unchecked line of VeriPB: a clause, then the solver's word for the kind of step, then a hint.
//
//   a 1 i[x][ge3] 1 ~i[y][eq2] >= 1::linear:((constraint_id _4));
//
// A propagation that mentions a variable of the solver's own is passed over, and putlog's propagators stand in for it.
#include "solver/recovery/glasgow.hpp"

#include <algorithm>
#include <charconv>

#include "scaffold/line_scanner.hpp"
#include "solver/recovery/glasgow_model.hpp"

namespace putlog {
namespace {

/// Takes a prefix off the text, if it has it.
bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<Value> take_value(std::string_view& text) {
  Value value = 0;
  const auto [end, problem] = std::from_chars(text.begin(), text.end(), value);
  if (problem != std::errc{} || magnitude(value) > limits::magnitude) return std::nullopt;
  text = {end, text.end()};
  return value;
}

/// A variable, perhaps negated, plus a constant.
struct View {
  VarId var;
  bool is_negated = false;
  Value offset = 0;

  Interval values_for(Wide lower, Wide upper) const {
    const Wide first = is_negated ? offset - upper : lower - offset,
               last = is_negated ? offset - lower : upper - offset;
    return {clamp_to_value(first), clamp_to_value(last)};
  }
};

/// A literal says that a variable is within a range.
struct RangeLiteral {
  VarId var;
  Interval range;
};

class GlasgowReader {
 public:
  GlasgowReader(TextPieces& log, const Model& model, StepSink& sink)
      : model_(model), sink_(sink), log_(log), scanner_(log.current()), postings_(glasgow_postings(model)) {}

  std::size_t run() {
    if (!next_line() || !scanner_.accept_symbol("pseudo-Boolean proof"))
      throw scanner_.error("expected the first line of a VeriPB proof, which `fzn-glasgow --prove` writes");
    while (next_line()) {
      if (scanner_.accept_word("end")) return left_out_;
      if (scanner_.is_line_cut()) throw scanner_.error("the log is cut short in this line");
      if (scanner_.accept_symbol("@")) scanner_.until(" ");
      scanner_.accept_word("a") ? read_step() : pass_over_line();
    }
    throw scanner_.error("the log is cut short: it has no last line");
  }

 private:
  bool next_line() {
    while (!scanner_.next_line()) {
      if (!log_.advance()) return false;
      scanner_ = LineScanner(log_.current());
      literals_.clear();
    }
    return true;
  }

  void pass_over_line() {
    constexpr std::array others{"del", "soli", "solx", "rup", "pol", "red", "ia", "f", "output", "conclusion"};
    if (scanner_.accept_word("e"))
      throw scanner_.error("this is a full proof; run the solver with GCS_ASSERTION_LEVEL=Backtracking");
    if (std::ranges::none_of(others, [&](const char* word) { return scanner_.accept_word(word); }))
      throw scanner_.error("expected a line of the Glasgow solver's skeleton, such as `a` and a clause");
  }

  void read_step() {
    const bool is_clause = read_inequality();
    std::string_view rule;
    if (scanner_.accept_symbol(":")) {
      scanner_.until(":");
      if (!scanner_.accept_symbol(":")) throw scanner_.error("expected a colon and the kind of step");
      rule = scanner_.until(":;");
    }
    const std::size_t hint_offset = scanner_.offset();
    const std::string_view hint = scanner_.until(";");
    if (!scanner_.accept_symbol(";")) throw scanner_.error("expected a semicolon");
    scanner_.expect_line_end();

    if (rule == "backtrack") return add_backtrack(is_clause);
    // The best solution is the scaffold's first step, and stands for what each of them rules out.
    if (!is_clause || stranger_ || atoms_.empty() || rule == "soli_improve" || rule == "solx_block") return;
    // The solver leaves out the reason when it prunes by the components of a circuit, so the line is false as it
    // stands.
    if (rule == "circuit" && atoms_.size() == 1) return;
    if (std::ranges::any_of(atoms_, [&](Atom atom) { return model_.domain(atom.var).entails(~atom); })) return;
    const auto is_declared = [&](Atom atom) { return model_.domain(atom.var).entails(atom); };
    atoms_.erase(std::remove_if(atoms_.begin() + 1, atoms_.end(), is_declared), atoms_.end());
    std::ranges::rotate(atoms_, atoms_.begin() + 1);
    sink_.add({.kind = StepKind::inference,
               .atoms = atoms_,
               .concludes_atom = true,
               .constraint = constraint_in(hint, hint_offset),
               .rule = rule,
               .line = scanner_.line()});
  }

  void add_backtrack(bool is_clause) {
    // The solver branches on the model's variables alone.
    if (stranger_ && stranger_->name.starts_with("i[")) {
      throw scanner_.error_at(stranger_->offset,
                              fmt::format("{} has no variable for {}; is this the log of another model?",
                                          model_.source.name, printable(stranger_->name)));
    }
    if (!is_clause || stranger_) return void(++left_out_);
    sink_.add({.kind = StepKind::nogood, .atoms = atoms_, .has_antecedents = false, .line = scanner_.line()});
  }

  std::optional<ConstraintId> constraint_in(std::string_view hint, std::size_t offset) const {
    constexpr std::string_view field = "(constraint_id _";
    if (hint.find(field) == std::string_view::npos) return std::nullopt;
    hint.remove_prefix(hint.find(field) + field.size());
    const Value number = take_value(hint).value_or(0);
    if (number >= 1 && number <= std::ssize(postings_)) return postings_[static_cast<std::size_t>(number - 1)];
    throw scanner_.error_at(offset,
                            fmt::format("{} gives the solver only {} constraints; is this the log of another model?",
                                        model_.source.name, postings_.size()));
  }

  /// Leaves the atoms that make all its literals false. Whether it is their clause.
  bool read_inequality() {
    atoms_.clear();
    stranger_.reset();
    std::int64_t least_weight = INT64_MAX;
    while (!scanner_.accept_symbol(">=")) {
      least_weight = std::min(least_weight, scanner_.number("a literal's weight, or >="));
      const bool is_negated = scanner_.accept_symbol("~");
      const std::size_t offset = scanner_.offset();
      const std::string_view name = scanner_.until(" ");
      if (!name.ends_with(']')) throw scanner_.error_at(offset, "expected a literal such as i[x][ge3]");
      const auto [known, is_new] = literals_.try_emplace(name);
      if (is_new) known.value() = literal_named(name);
      if (!known->second || !(is_negated ? assume_within(*known->second) : assume_outside(*known->second)))
        stranger_ = {known->second ? "" : name, offset};
    }
    const std::int64_t degree = scanner_.number("the degree");
    return degree > 0 && least_weight >= degree;
  }

  bool assume_within(const RangeLiteral& literal) {
    const auto [lower, upper] = literal.range;
    const Interval declared = model_.domain(literal.var).hull();
    if (lower == upper) {
      atoms_.push_back(equal(literal.var, lower));
    } else {
      if (lower > declared.lower || upper >= declared.upper) atoms_.push_back(at_least(literal.var, lower));
      if (upper < declared.upper) atoms_.push_back(at_most(literal.var, upper));
    }
    return true;
  }

  /// False if that takes too many atoms.
  bool assume_outside(const RangeLiteral& literal) {
    const auto [lower, upper] = literal.range;
    const Domain& declared = model_.domain(literal.var);
    if (lower == upper) {
      atoms_.push_back(not_equal(literal.var, lower));
    } else if (upper >= declared.upper()) {
      atoms_.push_back(~at_least(literal.var, lower));
    } else if (lower <= declared.lower()) {
      atoms_.push_back(~at_most(literal.var, upper));
    } else {
      const Domain values = declared.intersection({lower, upper});
      if (values.size() > most_values_of_range) return false;
      for (const Value value : values.values()) atoms_.push_back(not_equal(literal.var, value));
    }
    return true;
  }

  /// `i[x][ge3]`, `[eq3]` or `[in3_5]`. A variable of 0 and 1 is its bit `[b0]`.
  std::optional<RangeLiteral> literal_named(std::string_view name) const {
    const std::size_t split = name.rfind("][");
    const std::optional<View> view = split == std::string_view::npos ? std::nullopt : view_named(name.substr(0, split));
    if (!view) return std::nullopt;
    std::string_view relation = name.substr(split + 2);
    if (relation == "b0]" && name.starts_with('i') && model_.domain(view->var).without({0, 1}).empty())
      return RangeLiteral{view->var, {1, 1}};
    const bool is_bound = take_prefix(relation, "ge"), is_range = !is_bound && take_prefix(relation, "in");
    if (!is_bound && !is_range && !take_prefix(relation, "eq")) return std::nullopt;
    const std::optional<Value> first = take_value(relation);
    const std::optional<Value> last = is_range && take_prefix(relation, "_") ? take_value(relation) : first;
    if (!first || !last || relation != "]") return std::nullopt;
    return RangeLiteral{view->var, view->values_for(*first, is_bound ? 4 * Wide{limits::magnitude} : *last)};
  }

  /// `i[x`, or `p[7_neg_view_of_x_plus_3` with or without the negation and the constant.
  std::optional<View> view_named(std::string_view name) const {
    View view{};
    if (!take_prefix(name, "i[")) {
      if (!take_prefix(name, "p[") || !take_value(name)) return std::nullopt;
      view.is_negated = take_prefix(name, "_neg");
      if (!take_prefix(name, "_view_of_")) return std::nullopt;
      constexpr std::string_view plus = "_plus_";
      if (const std::size_t split = name.rfind(plus); split != std::string_view::npos && !model_.find_variable(name)) {
        std::string_view digits = name.substr(split + plus.size());
        view.offset = take_value(digits).value_or(0);
        name = name.substr(0, split);
      }
    }
    const std::optional<VarId> var = model_.find_variable(name);
    if (!var) return std::nullopt;
    view.var = *var;
    return view;
  }

  /// A literal that cannot be stated in atoms. It has a name unless it is too wide a range.
  struct Stranger {
    std::string_view name;
    std::size_t offset;
  };

  static constexpr Wide most_values_of_range = 1024;

  const Model& model_;
  StepSink& sink_;
  TextPieces& log_;
  LineScanner scanner_;
  std::vector<std::optional<ConstraintId>> postings_;
  tsl::robin_map<std::string_view, std::optional<RangeLiteral>> literals_;  // By their names in this piece.
  std::size_t left_out_ = 0;

  // Of the line being read.
  std::vector<Atom> atoms_;
  std::optional<Stranger> stranger_;
};

}  // namespace

std::size_t read_glasgow_log(TextPieces log, const Model& model, StepSink& sink) {
  return GlasgowReader(log, model, sink).run();
}

}  // namespace putlog
