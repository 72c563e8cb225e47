#include "encoders/families.hpp"

namespace putlog {

AllDifferentLayout encode_by_value(const std::vector<VarId>& vars, const Domain& values, Encoding& encoding) {
  Wide atoms = 0;
  for (const VarId var : vars) atoms += encoding.model().domain(var).intersection(values).size();
  encoding.formula().require_room_for(atoms);
  std::map<Value, Row> rows;
  for (const VarId var : vars) {
    for (const Value value : encoding.model().domain(var).intersection(values).values()) {
      rows.try_emplace(value, Row{.at_least = -1}).first->second.indicators.push_back({-1, equal(var, value)});
    }
  }
  AllDifferentLayout layout;
  for (auto& [value, row] : rows) {
    if (row.indicators.size() > 1) layout.by_value[value] = encoding.add(std::move(row));
  }
  return layout;
}

/// Value by value where the domains are narrow. Otherwise pair by pair: one is less, or greater, or is an exception.
Layout encode(const AllDifferent& all_different, Encoding& encoding) {
  const std::vector<VarId>& vars = all_different.vars;
  Wide values = 0;
  for (const VarId var : vars) values += encoding.model().domain(var).size();
  if (values <= Wide{vars.size()} * (4 * vars.size() + 16)) {
    return encode_by_value(vars, Domain(-limits::magnitude, limits::magnitude).without(all_different.exceptions),
                           encoding);
  }
  encoding.formula().require_room_for(Wide{vars.size()} * (vars.size() - 1));
  AllDifferentLayout layout;
  for (std::size_t j = 0; j < vars.size(); ++j) {
    std::vector<Atom> is_no_exception;
    for (const auto& [first, last] : all_different.exceptions.intervals()) {
      const Row within{.indicators = {{1, at_least(vars[j], first)}, {1, at_most(vars[j], last)}}, .at_least = 2};
      is_no_exception.push_back(~encoding.reify(within).flag);
    }
    for (std::size_t i = 0; i < j; ++i) {
      const Atom is_less = encoding.add_flag();
      Row less = difference_row(vars[j], vars[i], 1), greater = difference_row(vars[i], vars[j], 1);
      less.conditions = greater.conditions = is_no_exception;
      layout.by_pair.push_back(encoding.add(less.given(is_less)));
      encoding.add(greater.given(~is_less));
    }
    layout.exception_rows = 2 * all_different.exceptions.intervals().size();
  }
  return layout;
}

}  // namespace putlog
