#include "checker/gate/rules.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace putlog::gate {
namespace {

class BodyReader {
 public:
  BodyReader(Words words, Allowed allowed) : words_(std::move(words)), allowed_(allowed) {}

  void read(const pb::Conclusion& conclusion) {
    while (words_.peek() != "output") read_rule();
    read_footer(conclusion);
  }

 private:
  struct Rule {
    std::string_view name;
    bool Allowed::* group;
    void (BodyReader::*read_arguments)();
  };

  void read_rule() {
    static constexpr auto rules = std::to_array<Rule>({
        {"rup", &Allowed::deriving, &BodyReader::rup},
        {"pol", &Allowed::deriving, &BodyReader::pol},
        {"pbc", &Allowed::deriving, &BodyReader::pbc},
        {"red", &Allowed::deriving, &BodyReader::red},
        {"del", &Allowed::deriving, &BodyReader::del},
        {"sol", &Allowed::solutions, &BodyReader::literals},
        {"soli", &Allowed::improving, &BodyReader::literals},
        {"core", &Allowed::keeping, &BodyReader::ids},
        {"delc", &Allowed::rewriting, &BodyReader::delc},
        {"obju", &Allowed::rewriting, &BodyReader::obju},
        {"dom", &Allowed::rewriting, &BodyReader::dom},
        {"def_order", &Allowed::rewriting, &BodyReader::def_order},
        {"load_order", &Allowed::rewriting, &BodyReader::literals},
    });
    const auto* const rule = std::ranges::find(rules, words_.peek(), &Rule::name);
    if (rule == rules.end()) throw words_.refusal("expected a rule that putlog writes");
    if (!(allowed_.*rule->group))
      throw words_.refusal(fmt::format("a proof of this kind may not use the rule `{}`", rule->name));
    words_.take();
    (this->*rule->read_arguments)();
    end_statement();
  }

  void end_statement() {
    if (!words_.accept(";")) throw words_.refusal("expected `;`");
  }

  // The arguments of the rules.

  void rup() {
    inequality();
    if (!words_.accept(":")) return;
    while (words_.at_number() || words_.peek() == "~") words_.take();
  }

  void pol() {
    const auto at_operator = [&] { return words_.peek().size() == 1 && std::strchr("+*ds", words_.peek()[0]); };
    while (words_.at_number() || at_operator() || words_.at_literal()) words_.take();
  }

  void pbc() {
    inequality();
    words_.expect(": subproof");
    contradiction();
  }

  void red() {
    inequality();
    words_.expect(":");
    if (!allowed_.rewriting) {
      words_.literal();
      words_.expect("->");
      return truth_value();
    }
    witness();
    if (words_.peek() == ":") goals();
  }

  void del() {
    if (!words_.accept("range")) return ids();
    words_.number();
    words_.number();
  }

  void delc() {
    words_.number();
    words_.expect(":");
    if (!words_.accept(":")) return witness();
    words_.expect("subproof");
    contradiction();
  }

  void obju() {
    words_.expect("diff");
    terms();
  }

  void dom() {
    inequality();
    words_.expect(":");
    witness();
    goals();
  }

  void def_order() {
    words_.expect("lex vars left");
    literals();
    words_.expect("; right");
    literals();
    words_.expect("; end ; def");
    inequality();
    words_.expect("; end ; transitivity vars fresh_right");
    literals();
    words_.expect("; end ; proof proofgoal #1 pol 1 2 + 3 + ; qed : -1 ; qed ; end ; end");
  }

  // Their parts.

  void literals() {
    while (words_.at_literal()) words_.take();
  }

  void ids() {
    words_.expect("id");
    while (words_.at_number()) words_.take();
  }

  void terms() {
    while (words_.at_number()) {
      words_.take();
      words_.literal();
    }
  }

  void inequality() {
    terms();
    if (!words_.accept(">=")) throw words_.refusal("expected `>=`");
    words_.number();
  }

  void truth_value() {
    if (!words_.accept("0")) words_.expect("1");
  }

  void witness() {
    while (words_.at_literal()) {
      words_.take();
      words_.expect("->");
      words_.at_literal() ? void(words_.take()) : truth_value();
    }
  }

  /// The inside of a subproof, and its end.
  void contradiction() {
    while (!words_.accept("qed")) {
      if (words_.accept("pol")) {
        pol();
      } else {
        words_.expect("rup");
        rup();
      }
      end_statement();
    }
    words_.expect(": -1");
  }

  void goals() {
    words_.expect(": subproof");
    while (!words_.accept("qed")) {
      words_.expect("proofgoal");
      if (!words_.accept("#1") && !words_.accept("#2")) words_.number();
      contradiction();
      end_statement();
    }
  }

  /// Word for word as putlog writes it, but for the id that it cites. VeriPB gives the same verdict on some others.
  void read_footer(const pb::Conclusion& conclusion) {
    const std::string footer = conclusion.footer(pb::ProofId::none);
    for (Words wanted(footer, ""); !wanted.peek().empty();) {
      if (wanted.accept(":")) {
        wanted.number();
        if (words_.accept(":")) words_.number();
      } else if (!words_.accept(wanted.peek())) {
        throw words_.refusal(fmt::format("the proof does not end as its claim needs: expected `{}`", wanted.peek()));
      } else {
        wanted.take();
      }
    }
    if (!words_.peek().empty()) throw words_.refusal("the proof goes on after its end");
  }

  Words words_;
  Allowed allowed_;
};

}  // namespace

void read_proof_body(Words words, Allowed allowed, const pb::Conclusion& conclusion) {
  BodyReader(std::move(words), allowed).read(conclusion);
}

}  // namespace putlog::gate
