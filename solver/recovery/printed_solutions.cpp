#include "solver/recovery/printed_solutions.hpp"

#include <algorithm>

#include "model/flatzinc/syntax.hpp"

namespace putlog {
namespace {

using flatzinc::Expression;

/// Collects one solution's assignments from the items `name = value;`.
class SolutionReader {
 public:
  SolutionReader(const Model& model, const Source& source)
      : model_(model), source_(source), values_(model.variables.size(), 0), given_in_(model.variables.size(), 0) {
    for (const Output& output : model.outputs) outputs_.emplace(output.name, &output);
  }

  void assign(const Expression& name, const Expression& value) {
    const auto found = outputs_.find(name.text);
    if (found == outputs_.end()) throw source_.error_at(name.offset, "this is not an output of the model");
    const Output& output = *found->second;
    const Expression& list = value.kind == Expression::Kind::call && !value.items.empty() ? value.items.back() : value;
    if (output.index_sets.empty()) {
      assign(output.vars.front(), value);
    } else if (list.kind == Expression::Kind::array && list.items.size() == output.vars.size()) {
      for (std::size_t i = 0; i < output.vars.size(); ++i) assign(output.vars[i], list.items[i]);
    } else {
      throw source_.error_at(value.offset, fmt::format("expected an array of {} values", output.vars.size()));
    }
  }

  const Assignment& finish(std::size_t offset) {
    for (const Output& output : model_.outputs) {
      if (std::ranges::any_of(output.vars, [&](VarId var) { return given_in_[var] != solution_; })) {
        throw source_.error_at(offset, fmt::format("the solution gives no value to {}", output.name));
      }
    }
    ++solution_;
    return values_;
  }

 private:
  void assign(VarId var, const Expression& value) {
    if (!value.is_number()) throw source_.error_at(value.offset, "expected an integer or a Boolean");
    if (!model_.domain(var).contains(value.number)) {
      throw source_.error_at(value.offset, "this value is outside the variable's domain");
    }
    if (given_in_[var] == solution_ && values_[var] != value.number) {
      throw source_.error_at(value.offset, "the solution has already given this variable another value");
    }
    values_[var] = value.number;
    given_in_[var] = solution_;
  }

  const Model& model_;
  const Source& source_;
  NameMap<const Output*> outputs_;
  Assignment values_;
  IdVector<VarId, std::size_t> given_in_;
  std::size_t solution_ = 1;
};

}  // namespace

void read_printed_solutions(const Model& model, const Source& source,
                            FunctionRef<void(const Assignment&, std::size_t)> visit) {
  SolutionReader reader(model, source);
  flatzinc::Parser parser(source);
  bool inside_solution = false;
  while (!parser.at_end()) {
    const std::size_t offset = parser.offset();
    if (parser.accept("----------")) {
      visit(reader.finish(offset), offset);
      inside_solution = false;
    } else if (!parser.accept("==========") && !parser.accept("=====UNSATISFIABLE=====") &&
               !parser.accept("=====UNKNOWN=====")) {
      const Expression name = parser.name();
      parser.expect("=");
      reader.assign(name, parser.expression());
      parser.expect(";");
      inside_solution = true;
    }
  }
  if (inside_solution) throw source.error_at(parser.offset(), "expected the line of dashes that ends a solution");
}

SolutionList parse_solutions(const Model& model, const Source& source) {
  SolutionList list(model);
  read_printed_solutions(model, source, [&](const Assignment& values, std::size_t offset) {
    if (!list.add(values)) throw source.error_at(offset, "this solution repeats an earlier one");
  });
  return list;
}

}  // namespace putlog
