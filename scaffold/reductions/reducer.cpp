#include "scaffold/reductions/reducer.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace putlog::opb {
namespace {

using Kind = Reduction::Kind;

void require_form(bool condition, std::string_view cause) {
  if (!condition) throw InputError("{}", cause);
}

/// Of every `stride`th literal from `first` on.
std::vector<VarId> sorted_variables(const std::vector<Literal>& literals, std::size_t first, std::size_t stride) {
  std::vector<VarId> vars;
  for (std::size_t i = first; i < literals.size(); i += stride) vars.push_back(var_of(literals[i]));
  std::ranges::sort(vars);
  return vars;
}

}  // namespace

std::vector<Row> Elimination::clauses() const {
  if (!equal_to) return {Row::clause({literal})};
  return {Row::clause({~literal, *equal_to}), Row::clause({literal, ~*equal_to})};
}

Reducer::Reducer(Program program)
    : program_(std::move(program)), places_(program_.names.size(), kept), is_pending_equal_(places_.size(), false) {}

void Reducer::check_form(const Reduction& reduction) const {
  const auto& [kind, literals, rows] = reduction;
  const ReductionShape& shape = shape_of(kind);
  require_form(
      literals.size() >= shape.least_literals && literals.size() <= shape.most_literals && rows.size() == shape.rows,
      "it has the wrong number of literals or rows");
  for (const Literal literal : literals) {
    require_form(places_.has(var_of(literal)) && places_[var_of(literal)] == kept,
                 "a variable is not, or no longer, in the program");
  }
  for (const RowId row : rows) {
    require_form(program_.rows.has(row) && !program_.rows[row].is_trivial(),
                 "a row is not, or no longer, in the program");
  }
  require_form(rows.size() < 2 || rows[0] != rows[1], "it repeats a row");
  const std::vector<VarId> vars = sorted_variables(literals, 0, kind == Kind::symmetry ? 2 : 1);
  require_form(std::ranges::adjacent_find(vars) == vars.end(), "it repeats a variable");
  require_form(kind != Kind::symmetry || vars == sorted_variables(literals, 1, 2), "it is not a permutation");
  require_form(kind != Kind::order || std::ranges::none_of(literals, is_negated), "an order has no negated variables");
  check_place(reduction);
}

void Reducer::check_place(const Reduction& reduction) const {
  const Kind kind = reduction.kind;
  require_form(!is_output_, "it follows `output`");
  require_form(kind != Kind::symmetry || !order_.empty(), "`order` must come first");
  require_form(order_.empty() || kind > Kind::order, "only `symmetry` and `output` may follow `order`");
  if (pending().empty() || kind == Kind::substitute) return;
  // So no variable is replaced by one that is itself on its way out.
  const bool may_wait = kind == Kind::equate ? !is_pending_equal_[var_of(reduction.literals[0])]
                                             : kind < Kind::equate && !pending().back().equal_to;
  require_form(may_wait, "`substitute` must come first");
}

void Reducer::apply(const Reduction& reduction) {
  check_form(reduction);
  const auto& [kind, literals, rows] = reduction;
  switch (kind) {
    case Kind::fix:
    case Kind::probe:
    case Kind::dual: eliminate({literals[0], std::nullopt}); break;
    case Kind::dominated: eliminate({~literals[0], std::nullopt}); break;
    case Kind::equate: eliminate({literals[0], literals[1]}); break;
    case Kind::substitute:
      for (Row& row : program_.rows) {
        substitute(row);
        if (row.is_trivial()) row = {};
      }
      if (program_.objective) substitute(*program_.objective);
      substituted_ = eliminations_.size();
      is_pending_equal_.assign(places_.size(), false);
      break;
    case Kind::tighten: program_.rows[rows[0]] = tightened(program_.rows[rows[0]]); break;
    case Kind::redundant: program_.rows[rows[0]] = {}; break;
    case Kind::order: order_ = literals; break;
    case Kind::symmetry: add_lex_leader(reduction); break;
    case Kind::output: is_output_ = true; break;
  }
}

Program Reducer::finish() && {
  require_form(pending().empty(), "`substitute` must follow it");
  if (is_output_) return std::move(program_);
  for (const Elimination& elimination : eliminations_ | std::views::reverse) {
    for (Row& clause : elimination.clauses()) program_.add(std::move(clause));
  }
  return std::move(program_);
}

bool Reducer::mentions_eliminated(const Row& row) const {
  return std::ranges::any_of(row.terms, [&](const Term& term) { return places_[var_of(term.literal)] != kept; });
}

void Reducer::eliminate(const Elimination& elimination) {
  places_[var_of(elimination.literal)] = size32(eliminations_);
  eliminations_.push_back(elimination);
  if (elimination.equal_to) is_pending_equal_[var_of(*elimination.equal_to)] = true;
}

void Reducer::substitute(Row& row) const {
  if (!mentions_eliminated(row)) return;
  for (auto& [weight, literal] : row.terms) {
    const Elimination* const elimination = elimination_of(var_of(literal));
    if (elimination == nullptr) continue;
    const bool is_same = literal == elimination->literal;
    if (elimination->equal_to) {
      literal = is_same ? *elimination->equal_to : ~*elimination->equal_to;
    } else {
      if (is_same) row.degree -= weight;
      weight = 0;
    }
  }
  row.normalise();
}

void Reducer::add_lex_leader(const Reduction& symmetry) {
  const LexLeader& leader = lex_leaders_.emplace_back(Permutation(symmetry.literals), order_, program_.names.next_id());
  for (std::size_t link = 0; link < leader.links().size(); ++link) {
    if (link > 0) program_.names.push_back(fmt::format("{}lex{}", program_.unused_prefix, program_.names.size()));
    for (Row& clause : leader.definition(link)) program_.add(std::move(clause));
    program_.add(leader.comparison(link));
  }
}

}  // namespace putlog::opb
