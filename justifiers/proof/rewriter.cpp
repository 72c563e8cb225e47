#include "justifiers/proof/rewriter.hpp"

#include <fmt/format.h>

namespace putlog::pb {

Line Rewriter::rup(const Inequality& claim, std::span<const Line> hints) {
  put_claim("rup", claim);
  for (const Line hint : hints) put(hint);
  end();
  return next();
}

Line Rewriter::add_up(const Sum& sum) {
  put("pol");
  put_sum(sum);
  end();
  return next();
}

Line Rewriter::saturate_and_divide(Line line, const Integer& divisor) {
  put("pol");
  put(line);
  put("s");
  put_number(divisor);
  put("d");
  end();
  return next();
}

Line Rewriter::divide(const Sum& sum, const Integer& divisor) {
  put("pol");
  put_sum(sum);
  put_number(divisor);
  put("d");
  end();
  return next();
}

Line Rewriter::suppose_opposite(const Inequality& claim) {
  put_claim("pbc", claim);
  put("subproof\n");
  return next();
}

Line Rewriter::end_supposition(const Sum& contradiction) {
  refute(contradiction);
  return next();
}

Line Rewriter::by_redundance(const Inequality& claim, const Witness& witness, std::span<const Repair> repairs) {
  put_claim("red", claim);
  put_witness(witness);
  if (!repairs.empty()) {
    put(": subproof\n");
    next();  // The negated claim.
    for (auto [row, sum] : repairs) {
      put("proofgoal");
      row == Line::none ? put("#2") : put(row);
      if (row != Line::none) sum.push_back({row});
      sum.push_back({next()});
      refute(sum);
    }
    put("qed");
  }
  end();
  return next();
}

void Rewriter::load_order(std::span<const Term> digits, std::string_view prefix) {
  std::string left, right, fresh, comparison;
  for (std::size_t place = 0; place < digits.size(); ++place) {
    std::string weight;
    digits[place].coefficient.append_to(weight);
    left += fmt::format(" {}u{}", prefix, place);
    right += fmt::format(" {}v{}", prefix, place);
    fresh += fmt::format(" {}w{}", prefix, place);
    comparison += fmt::format(" -{0} {1}u{2} {0} {1}v{2}", weight, prefix, place);
  }
  text_ += fmt::format(
      "def_order lex\n vars left{}; right{}; end;\n def{} >= 0; end;\n"
      " transitivity vars fresh_right{}; end; proof proofgoal #1 pol 1 2 + 3 +; qed : -1; qed; end;\nend;\n",
      left, right, comparison, fresh);
  put("load_order lex");
  for (const Term& digit : digits) put(digit.literal);
  end();
}

void Rewriter::unload_order() {
  put("load_order");
  end();
}

Line Rewriter::by_dominance(const Inequality& claim, const Witness& witness) {
  put_claim("dom", claim);
  put_witness(witness);
  put(": subproof\n");
  const Line negation = next();
  for (const std::string_view goal : {"proofgoal #1", "proofgoal #2"}) {
    put(goal);
    refute({{next()}, {negation}});
  }
  put("qed");
  end();
  return next();
}

void Rewriter::add_to_objective(std::span<const Term> terms) {
  if (terms.empty()) return;
  put("obju diff");
  put_terms(terms);
  end();
}

Line Rewriter::keep(Line line) {
  put("core id");
  put(line);
  end();
  return line;
}

void Rewriter::discard(std::span<const Line> derived) {
  put("del id");
  for (const Line line : derived) put(line);
  end();
}

void Rewriter::remove_implied(Line row, Sum sum, const Integer& negation_times) {
  put("delc");
  put(row);
  put(": : subproof");
  const Line negation = next();
  if (negation_times.is_positive()) sum.push_back({negation, negation_times});
  refute(sum);
}

void Rewriter::remove_definition(Line row, Literal satisfying) {
  put("delc");
  put(row);
  put(":");
  put_witness({{satisfying}});
  end();
}

void Rewriter::put(Line line) { put(fmt::format_int(index_of(line)).c_str()); }

void Rewriter::put(Literal literal) {
  formula_.append(text_, literal);
  text_ += ' ';
}

void Rewriter::put_number(const Integer& number) {
  number.append_to(text_);
  text_ += ' ';
}

void Rewriter::put_terms(std::span<const Term> terms) {
  for (const auto& [coefficient, literal] : terms) {
    put_number(coefficient);
    put(literal);
  }
}

void Rewriter::put_claim(std::string_view rule, const Inequality& claim) {
  put(rule);
  put_terms(claim.terms);
  put(">=");
  put_number(claim.degree);
  put(":");
}

void Rewriter::put_witness(const Witness& witness) {
  for (const auto& [from, to] : witness) {
    put(literal_of(variable_of(from)));
    put("->");
    if (const Literal* const image = std::get_if<Literal>(&to)) {
      put(is_negated(from) ? ~*image : *image);
    } else {
      put(is_negated(from) ? "0" : "1");
    }
  }
}

/// As a balanced tree, because the checker merges the two operands of every addition.
void Rewriter::put_sum(std::span<const Multiple> sum) {
  if (sum.size() > 1) {
    put_sum(sum.first(sum.size() / 2));
    put_sum(sum.subspan(sum.size() / 2));
    return put("+");
  }
  std::visit([&](auto operand) { put(operand); }, sum.front().of);
  if (sum.front().times == 1) return;
  put_number(sum.front().times);
  put("*");
}

void Rewriter::refute(const Sum& sum) {
  add_up(sum);
  put("qed : -1");
  end();
}

void Rewriter::end() {
  text_.back() = ';';
  proof_.write(text_ += '\n');
  text_.clear();
}

}  // namespace putlog::pb
