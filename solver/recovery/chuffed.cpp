#include "solver/recovery/chuffed.hpp"

#include <algorithm>

#include "scaffold/line_scanner.hpp"

namespace putlog {
namespace {

struct LearntClause {
  std::int64_t number;
  std::uint32_t line;
  std::vector<Atom> negations = {};
  bool is_readable = true, is_trivial = false;
};

/// `x<=3`, `b=true`, `(x<=3)=false`, or a constant.
void read_literal(LineScanner& scanner, const Model& model, LearntClause& clause) {
  if (scanner.accept_word("false")) return;
  if (scanner.accept_word("true")) return void(clause.is_trivial = true);
  if (scanner.accept_word("UNKNOWN_LITERAL")) {
    if (scanner.accept_symbol("(")) scanner.number("the literal's number");
    if (!scanner.accept_symbol(")")) throw scanner.error("expected the literal's number in brackets");
    return void(clause.is_readable = false);
  }
  const bool is_bracketed = scanner.accept_symbol("(");
  // Chuffed's own variables have no name before the comparison.
  const std::size_t start = scanner.offset();
  const std::string name(scanner.at_name() ? scanner.name("a variable") : "");
  const std::optional<VarId> var = model.find_variable(name);
  const std::optional<Comparison> comparison = scanner.accept_comparison();
  if (!comparison) throw scanner.error("expected a literal such as x<=3; is the log cut short?");
  if (!var && !name.empty()) {
    throw scanner.error_at(start, fmt::format("{} has no variable {}", model.source.name, printable(name)));
  }
  const Value value = scanner.accept_word("true") ? 1
                      : scanner.accept_word("false")
                          ? 0
                          : scanner.number_in(-limits::magnitude, limits::magnitude, "a value");
  const bool is_denied = is_bracketed && scanner.accept_symbol(")=false");
  if (is_bracketed && !is_denied && !scanner.accept_symbol(")=true")) throw scanner.error("expected )=true or )=false");
  clause.is_readable &= var.has_value();
  if (!var) return;
  const Atom atom{*var, *comparison, value};
  clause.negations.push_back(is_denied ? atom : ~atom);
}

}  // namespace

std::size_t read_chuffed_log(const Source& log, const Model& model, StepSink& sink) {
  LineScanner scanner(log);
  if (!scanner.next_line() || !std::ranges::all_of(std::array{"id", "length", "block", "nogood"},
                                                   [&](const char* word) { return scanner.accept_word(word); })) {
    throw log.error_at(0,
                       "expected the columns id,length,block,nogood, which `fzn-chuffed --learnt-stats-nogood` writes");
  }
  std::vector<LearntClause> clauses;
  while (scanner.next_line()) {
    if (scanner.is_line_cut()) throw scanner.error("the log is cut short in this line");
    LearntClause& clause = clauses.emplace_back(LearntClause{scanner.number("a clause's number"), scanner.line()});
    const std::int64_t length = scanner.number_in(0, INT32_MAX, "its length");
    scanner.number("its glue");
    for (std::int64_t literal = 0; literal < length; ++literal) read_literal(scanner, model, clause);
  }
  // A row is written when its clause is deleted.
  std::ranges::sort(clauses, {}, &LearntClause::number);
  for (const LearntClause& clause : clauses) {
    if (!clause.is_readable || clause.is_trivial) continue;
    sink.add({.kind = StepKind::nogood, .atoms = clause.negations, .has_antecedents = false, .line = clause.line});
  }
  return static_cast<std::size_t>(std::ranges::count(clauses, false, &LearntClause::is_readable));
}

}  // namespace putlog
