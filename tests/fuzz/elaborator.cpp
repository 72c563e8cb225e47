// Any bytes make a well-formed scaffold, whose steps may be true, false or senseless.
#include <algorithm>

#include "elaborator/elaborate.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"
#include "solver/recovery/recover.hpp"
#include "targets.hpp"

namespace putlog::fuzz {
namespace {

class StepChooser {
 public:
  StepChooser(const Model& model, std::string_view bytes) : model_(model), bytes_(bytes) {
    for (const VarId var : model.variables.ids()) {
      if (!model.variables[var].name.empty()) named_.push_back(var);
    }
  }

  std::size_t below(std::size_t count) {
    if (bytes_.empty()) return 0;
    const auto byte = static_cast<unsigned char>(bytes_.front());
    bytes_.remove_prefix(1);
    return byte % count;
  }

  void write(StepSink& sink) {
    for (; !bytes_.empty() && !named_.empty(); ++steps_) sink.add(next_step());
    sink.add({.kind = StepKind::conclusion, .antecedents = antecedents_, .concluded = claim_, .number = number_});
  }

 private:
  /// Near an end of the domain, or now and then at the limit.
  Value value_of(VarId var) {
    const auto choice = static_cast<Value>(below(64));
    if (choice >= 62) return choice == 62 ? limits::magnitude : -limits::magnitude;
    const Domain& domain = model_.domain(var);
    const Value value = choice % 2 == 0 ? domain.lower() + choice / 2 - 1 : domain.upper() - choice / 2 + 1;
    return std::clamp(value, -limits::magnitude, limits::magnitude);
  }

  Step next_step() {
    const auto kind = static_cast<StepKind>(below(3));
    atoms_.clear();
    if (kind == StepKind::solution) {
      for (const VarId var : named_) atoms_.push_back(equal(var, value_of(var)));
      return {.kind = kind, .atoms = atoms_};
    }
    for (std::size_t left = below(8); left > 0; --left) {
      const VarId var = named_[below(named_.size())];
      atoms_.push_back({var, static_cast<Comparison>(below(4)), value_of(var)});
    }
    if (kind == StepKind::inference && !model_.constraints.empty()) {
      return {.kind = kind,
              .atoms = atoms_,
              .concludes_atom = !atoms_.empty() && below(2) == 1,
              .constraint = id_at<ConstraintId>(below(model_.constraints.size())),
              .hint = static_cast<std::uint32_t>(below(4))};
    }
    antecedents_.clear();
    for (std::size_t left = steps_ > 0 ? below(6) : 0; left > 0; --left) {
      antecedents_.push_back(id_at<StepId>(steps_ - below(steps_)));
    }
    return {.kind = StepKind::nogood, .atoms = atoms_, .antecedents = antecedents_};
  }

  const Model& model_;
  std::string_view bytes_;
  ConclusionKind claim_ = static_cast<ConclusionKind>(below(index_of(ConclusionKind::all_solutions) + 1U));
  Value number_ = static_cast<Value>(below(16)) - 4;
  std::size_t steps_ = 0;
  std::vector<VarId> named_;
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
};

}  // namespace

void elaborate_any_scaffold(std::string_view input) {
  const std::size_t end = std::min(input.find('\0'), input.size());
  const auto model = std::make_shared<const Model>(parse_model({"input", std::string(input.substr(0, end))}));
  StepChooser chooser(*model, input.substr(std::min(end + 1, input.size())));
  const ElaborateOptions options{.trim = chooser.below(4) == 3,
                                 .naming = chooser.below(4) == 3 ? Naming::readable : Naming::compact};
  ScaffoldWriter writer(scratch() / "run.scaffold", *model, "fuzz");
  chooser.write(writer);

  const Scaffold scaffold(scratch() / "run.scaffold", Scaffold::Reading::strict, model);
  try {
    elaborate(scaffold, scratch() / "run", options);
  } catch (const UnjustifiedStep& unjustified) {
    Discard sink;
    recover(scaffold, sink,
            {.suspects = unjustified.steps(), .is_strict = true, .keep_going = true, .search_limit = 20});
  }
}

}  // namespace putlog::fuzz
