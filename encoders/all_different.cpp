#include "encoders/families.hpp"

namespace putlog {

AllDifferentLayout encode_by_value(const std::vector<VarId>& vars, const Domain& values, Encoder& encoder) {
  Wide atoms = 0;
  for (const VarId var : vars) atoms += encoder.model().domain(var).intersection(values).size();
  encoder.formula().require_room_for(atoms);
  std::map<Value, Row> rows;
  for (const VarId var : vars) {
    for (const Value value : encoder.model().domain(var).intersection(values).values()) {
      rows.try_emplace(value, Row{.at_least = -1}).first->second.indicators.push_back({-1, equal(var, value)});
    }
  }
  AllDifferentLayout layout;
  for (auto& [value, row] : rows) {
    if (row.indicators.size() > 1) layout.by_value[value] = encoder.add(std::move(row));
  }
  return layout;
}

/// Value by value where the domains are narrow. Otherwise pair by pair: one is less, or greater, or is an exception.
Layout encode(const AllDifferent& all_different, Encoder& encoder) {
  const std::vector<VarId>& vars = all_different.vars;
  Wide values = 0;
  for (const VarId var : vars) values += encoder.model().domain(var).size();
  if (values <= Wide{vars.size()} * (4 * vars.size() + 16)) {
    return encode_by_value(vars, Domain(-limits::magnitude, limits::magnitude).without(all_different.exceptions),
                           encoder);
  }
  encoder.formula().require_room_for(Wide{vars.size()} * (vars.size() - 1));
  AllDifferentLayout layout;
  for (std::size_t j = 0; j < vars.size(); ++j) {
    std::vector<Atom> is_no_exception;
    for (const auto& [first, last] : all_different.exceptions.intervals()) {
      const Row within{.indicators = {{1, at_least(vars[j], first)}, {1, at_most(vars[j], last)}}, .at_least = 2};
      is_no_exception.push_back(~encoder.reify(within).flag);
    }
    for (std::size_t i = 0; i < j; ++i) {
      const Atom is_less = encoder.add_flag();
      Row less = difference_row(vars[j], vars[i], 1), greater = difference_row(vars[i], vars[j], 1);
      less.conditions = greater.conditions = is_no_exception;
      layout.by_pair.push_back(encoder.add(less.given(is_less)));
      encoder.add(greater.given(~is_less));
    }
    layout.exception_rows = 2 * all_different.exceptions.intervals().size();
  }
  return layout;
}

}  // namespace putlog
