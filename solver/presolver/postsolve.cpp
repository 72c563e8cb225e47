#include "solver/presolver/postsolve.hpp"

#include <sstream>

#include "scaffold/reductions/reducer.hpp"

namespace putlog {
namespace {

constexpr Value not_given = -1;

Assignment read_values(const Model& model, const Source& solution) {
  Assignment values(model.variables.size(), not_given);
  std::istringstream lines(solution.text);
  std::size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    const auto assign = [&](std::string_view name, bool value) {
      const std::optional<VarId> var = model.find_variable(name);
      if (!var) throw InputError("{}:{}: the program has no variable {}", solution.name, number, printable(name));
      values[*var] = value ? 1 : 0;
    };
    std::istringstream words(line);
    std::string first, word;
    words >> first;
    if (first == "v") {
      while (words >> word) word[0] == '-' || word[0] == '~' ? assign(word.substr(1), false) : assign(word, true);
    } else if (first.size() > 1 && words >> word && word == "=" && words >> word) {
      if (word != "0;" && word != "1;") throw InputError("{}:{}: expected 0; or 1;", solution.name, number);
      assign(first, word == "1;");
    }
  }
  return values;
}

}  // namespace

Assignment postsolve(const Model& reduced, const Source& solution) {
  const opb::Program& original = *reduced.zero_one->original;
  Assignment values = read_values(reduced, solution);
  const IdVector<VarId, bool> is_used = used_variables(reduced.zero_one->current());
  for (const VarId var : original.names.ids()) {
    if (values[var] != not_given) continue;
    if (is_used[var]) throw InputError("{}: the solution gives no value to {}", solution.name, original.names[var]);
    values[var] = 0;
  }
  const auto holds = [&](opb::Literal literal) { return atom_of(literal).holds_for(values[var_of(literal)]); };

  opb::Reducer reducer(original);
  for (const opb::Reduction& reduction : opb::reductions_of(reduced)) reducer.apply(reduction);
  for (const auto& [literal, equal_to] : reducer.eliminations() | std::views::reverse) {
    values[var_of(literal)] = (!equal_to || holds(*equal_to)) != is_negated(literal) ? 1 : 0;
  }
  for (const opb::RowId row : original.rows.ids()) {
    Integer sum;
    for (const auto& [weight, literal] : original.rows[row].terms) sum += holds(literal) ? weight : 0;
    if (sum < original.rows[row].degree) {
      throw NotCertified("{}: this is not a solution: mapped back, it breaks {}:{}", solution.name,
                         printable(reduced.source.name), original.lines[row]);
    }
  }
  return values;
}

}  // namespace putlog
