// The C API, which checks what ScaffoldWriter takes on trust, and turns exceptions into the writer's first error.
#include <algorithm>
#include <cstdio>
#include <new>

#include "model/read_model.hpp"
#include "scaffold/linear_text.hpp"
#include "scaffold/putlog.h"
#include "scaffold/writer.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

template <typename Item>
std::span<const Item> array_at(const Item* items, std::size_t size) {
  if (items == nullptr && size > 0) throw InputError("an array of {} items is NULL", size);
  return {items, size};
}

std::string_view text_or_empty(const char* text) { return text != nullptr ? text : ""; }

/// A solver cannot ask which range was assumed, so it can rely on the first edition's, which the manual states.
Model read_for_solver(const char* path) {
  Model model = read_model(path);
  return model.assumed_ranges.empty() ? std::move(model) : parse_model(std::move(model.source), Edition::first);
}

class CheckedWriter {
 public:
  CheckedWriter(const char* path, const char* model_path, const char* producer)
      : model_(read_for_solver(model_path)), writer_(path, model_, text_or_empty(producer)) {}

  putlog_var variable(std::string_view name) const {
    const std::optional<VarId> var = model_.find_variable(name);
    if (!var) throw InputError("{} has no variable {}", model_.source.name, printable(name));
    return index_of(*var) + 1;
  }

  putlog_step inference(std::uint32_t constraint, std::string_view rule, std::span<const putlog_atom> reason,
                        const putlog_atom* conclusion, std::span<const putlog_step> source = {}) {
    set_atoms(reason);
    if (conclusion != nullptr) atoms_.push_back(~atom_of(*conclusion));
    return add_citing({.kind = StepKind::inference,
                       .atoms = atoms_,
                       .concludes_atom = conclusion != nullptr,
                       .constraint = constraint != 0 ? std::optional(constraint_of(constraint)) : std::nullopt,
                       .rule = rule},
                      source);
  }

  putlog_step linear(const putlog_inequality& inequality, std::span<const putlog_multiple> multiples, Value divisor) {
    if (divisor < 1) throw InputError("the divisor {} is not positive", divisor);
    LinearStep linear{.terms = terms_of(array_at(inequality.terms, inequality.term_count)),
                      .at_least = checked(inequality.at_least),
                      .divisor = checked(divisor)};
    for (const auto& [coefficient, atom] : array_at(inequality.atom_terms, inequality.atom_term_count)) {
      linear.atom_terms.push_back({checked(coefficient), atom_of(atom)});
    }
    antecedents_.clear();
    for (const auto& [multiplier, step, constraint, part] : multiples) {
      if (step == 0) {
        linear.constraints.push_back({checked(multiplier), constraint_of(constraint), part});
      } else {
        linear.multipliers.push_back(checked(multiplier));
        antecedents_.push_back(earlier(step));
      }
    }
    return add({.kind = StepKind::linear,
                .antecedents = antecedents_,
                .has_antecedents = multiples.data() != nullptr,
                .linear = &linear});
  }

  putlog_step definition(std::span<const putlog_term> terms, putlog_var& var) {
    const LinearStep sum{.terms = terms_of(terms)};
    const putlog_step step = add({.kind = StepKind::definition, .linear = &sum});
    var = index_of(defined_variable(model_, definitions_++)) + 1;
    return step;
  }

  putlog_step nogood(std::span<const putlog_atom> atoms, std::span<const putlog_step> antecedents) {
    set_atoms(atoms);
    return add_citing({.kind = StepKind::nogood, .atoms = atoms_}, antecedents);
  }

  putlog_step solution(std::span<const putlog_var> vars, std::span<const Value> values) {
    atoms_.clear();
    for (std::size_t i = 0; i < vars.size(); ++i) atoms_.push_back(atom_of({vars[i], PUTLOG_EQ, values[i]}));
    if (mentions_defined(model_, atoms_)) throw InputError("a solution gives no value to a defined variable");
    // Two names may be one variable, and the writer counts atoms to tell whether a solution is whole.
    sort_unique(atoms_);
    return add({.kind = StepKind::solution, .atoms = atoms_});
  }

  putlog_step conclude(unsigned claim, Value number, std::span<const putlog_step> antecedents) {
    if (claim > PUTLOG_ALL_SOLUTIONS) throw InputError("{} is not a putlog_claim", claim);
    const Value kept = claim >= PUTLOG_BOUND ? checked(number) : 0;
    return add_citing({.kind = StepKind::conclusion, .concluded = static_cast<ConclusionKind>(claim), .number = kept},
                      antecedents);
  }

  void checkpoint() { writer_.checkpoint(); }

 private:
  static Value checked(Value value) {
    if (!fits_value(value)) throw InputError("the value {} passes the limit of 2^62 in magnitude", value);
    return value;
  }

  ConstraintId constraint_of(std::uint32_t number) const {
    if (number == 0 || number > model_.constraints.size()) {
      throw InputError("there is no constraint {}: the model has {}", number, model_.constraints.size());
    }
    return ConstraintId{number - 1};
  }

  StepId earlier(putlog_step step) const {
    if (step == 0 || step > last_step_) {
      throw InputError("step {} cites step {}, which does not come before it", last_step_ + 1, step);
    }
    return StepId{step};
  }

  VarId variable_of(putlog_var number) const {
    const VarId var{number - 1};
    if (var >= defined_variable(model_, definitions_) ||
        (!is_defined(model_, var) && model_.variables[var].name.empty())) {
      throw InputError("the variable {} did not come from putlog_variable", number);
    }
    return var;
  }

  std::vector<Term> terms_of(std::span<const putlog_term> given) const {
    std::vector<Term> terms;
    for (const auto& [coefficient, var] : given) terms.push_back({checked(coefficient), variable_of(var)});
    return terms;
  }

  Atom atom_of(const putlog_atom& atom) const {
    const VarId var = variable_of(atom.var);
    const auto comparison = static_cast<std::uint32_t>(atom.comparison);
    if (comparison > PUTLOG_NE) throw InputError("{} is not a putlog_comparison", comparison);
    return {var, static_cast<Comparison>(comparison), checked(atom.value)};
  }

  void set_atoms(std::span<const putlog_atom> atoms) {
    atoms_.clear();
    for (const putlog_atom& atom : atoms) atoms_.push_back(atom_of(atom));
  }

  putlog_step add_citing(Step step, std::span<const putlog_step> antecedents) {
    antecedents_.clear();
    for (const putlog_step antecedent : antecedents) antecedents_.push_back(earlier(antecedent));
    step.antecedents = antecedents_;
    step.has_antecedents = antecedents.data() != nullptr;
    return add(step);
  }

  putlog_step add(const Step& step) {
    if (is_concluded_) throw InputError("the scaffold is concluded already");
    is_concluded_ = step.kind == StepKind::conclusion;
    return last_step_ = index_of(writer_.add(step));
  }

  Model model_;
  ScaffoldWriter writer_;
  putlog_step last_step_ = 0;
  std::size_t definitions_ = 0;
  bool is_concluded_ = false;
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
};

}  // namespace
}  // namespace putlog

struct putlog_writer {
  std::optional<putlog::CheckedWriter> checked;
  /// Fixed in size, so that noting an error cannot fail.
  std::array<char, 1024> error{};
};

namespace putlog {
namespace {

std::uint32_t unless_failed(putlog_writer* writer, const char* function, const auto& call) noexcept {
  if (putlog_error(writer) != nullptr) return 0;
  try {
    return call();
  } catch (const std::exception& error) {
    std::snprintf(writer->error.data(), writer->error.size(), "%s: %s", function, error.what());
    return 0;
  }
}

}  // namespace
}  // namespace putlog

using putlog::array_at;
using putlog::text_or_empty;
using putlog::unless_failed;

putlog_writer* putlog_open(const char* path, const char* model_path, const char* producer) {
  auto* const writer = new (std::nothrow) putlog_writer;
  unless_failed(writer, __func__, [&] {
    if (path == nullptr || model_path == nullptr) throw putlog::InputError("a path is NULL");
    if (std::error_code ignored; std::filesystem::equivalent(path, model_path, ignored)) {
      throw putlog::InputError("{}: this is the model, and would be overwritten", path);
    }
    writer->checked.emplace(path, model_path, producer);
    return 0U;
  });
  return writer;
}

putlog_var putlog_variable(putlog_writer* writer, const char* name) {
  return unless_failed(writer, __func__, [&] { return writer->checked->variable(text_or_empty(name)); });
}

putlog_step putlog_inference(putlog_writer* writer, uint32_t constraint, const char* rule, const putlog_atom* reason,
                             size_t reason_size, const putlog_atom* conclusion) {
  return unless_failed(writer, __func__, [&] {
    return writer->checked->inference(constraint, text_or_empty(rule), array_at(reason, reason_size), conclusion);
  });
}

putlog_step putlog_inference_from(putlog_writer* writer, putlog_step source, const char* rule,
                                  const putlog_atom* reason, size_t reason_size, const putlog_atom* conclusion) {
  return unless_failed(writer, __func__, [&] {
    return writer->checked->inference(0, text_or_empty(rule), array_at(reason, reason_size), conclusion, {&source, 1});
  });
}

putlog_step putlog_linear(putlog_writer* writer, const putlog_inequality* inequality, const putlog_multiple* multiples,
                          size_t multiple_count, int64_t divisor) {
  return unless_failed(writer, __func__, [&] {
    if (inequality == nullptr) throw putlog::InputError("the inequality is NULL");
    return writer->checked->linear(*inequality, array_at(multiples, multiple_count), divisor);
  });
}

putlog_step putlog_definition(putlog_writer* writer, const putlog_term* terms, size_t size, putlog_var* var) {
  return unless_failed(writer, __func__, [&] {
    if (var == nullptr) throw putlog::InputError("the place for the new variable is NULL");
    return writer->checked->definition(array_at(terms, size), *var);
  });
}

putlog_step putlog_nogood(putlog_writer* writer, const putlog_atom* atoms, size_t size, const putlog_step* antecedents,
                          size_t antecedent_count) {
  return unless_failed(writer, __func__, [&] {
    return writer->checked->nogood(array_at(atoms, size), array_at(antecedents, antecedent_count));
  });
}

putlog_step putlog_solution(putlog_writer* writer, const putlog_var* vars, const int64_t* values, size_t size) {
  return unless_failed(writer, __func__,
                       [&] { return writer->checked->solution(array_at(vars, size), array_at(values, size)); });
}

putlog_step putlog_conclude(putlog_writer* writer, putlog_claim claim, int64_t number, const putlog_step* antecedents,
                            size_t antecedent_count) {
  return unless_failed(writer, __func__, [&] {
    return writer->checked->conclude(claim, number, array_at(antecedents, antecedent_count));
  });
}

void putlog_checkpoint(putlog_writer* writer) {
  unless_failed(writer, __func__, [&] {
    writer->checked->checkpoint();
    return 0U;
  });
}

const char* putlog_error(const putlog_writer* writer) {
  if (writer == nullptr) return "putlog_open: out of memory";
  return writer->error.front() != 0 ? writer->error.data() : nullptr;
}

void putlog_close(putlog_writer* writer) { delete writer; }
