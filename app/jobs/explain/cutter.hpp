// Cuts constraint items down to their *sites*: the expressions that must hold, under `forall`, `/\`, a fixed `if` or
// `let`, and calls of the model's own predicates. A site is reached once for each turn of the loops around it, and each
// such *piece* has a key, which MiniZinc works out. Whatever cannot be cut safely is one site.
#pragma once

#include "app/jobs/explain/outline.hpp"
#include "support/function_ref.hpp"

namespace putlog {

enum class SiteId : std::uint32_t {};

struct Site {
  ItemId item;
  Tokens tokens;
  bool is_whole_item;  // But for loops and names.
  // Expressions of MiniZinc, each of which is a string.
  std::string key, name;
  std::vector<std::string> data;
};

/// Between the site's number and the loops' values in a key, and between the fields of a line that MiniZinc traces.
inline constexpr std::string_view key_separator = " @ ", field_separator = " @@ ";

class Cutter {
 public:
  using Wrap = FunctionRef<std::string(SiteId, const Site&)>;

  /// Rewrites every item, with what `wrap` makes of each site in its place. The sites are the same in every run.
  Cutter(const Outline& outline, std::span<const ItemId> items, Wrap wrap);

  IdVector<ItemId, Outline::Edit> edits;
  std::string predicates;  // Rewritten copies, which take a key as well.

 private:
  enum class Kind { variable, loop, scalar, array };
  struct Scope {
    ItemId item;
    std::string key = "\"\"", name = "\"\"";
    std::map<std::string_view, Kind> names = {};
    std::vector<std::string> data = {};
    std::vector<std::string_view> calls = {};
    bool is_whole_item = true;
    std::set<std::string_view> in_key = {};  // To hide one of these names would give two turns one key.
  };

  static void declare(const Declaration& declaration, Scope& scope);
  static bool is_fixed(Tokens tokens, const Scope& scope);
  static bool is_total(Tokens argument, const Scope& scope);
  bool is_evaluable(Tokens tokens, const Scope& scope) const;
  void add_data(Tokens tokens, Scope& scope) const;

  std::string cut(Tokens tokens, Scope scope);
  std::optional<std::string> cut_loop(Tokens tokens, Scope scope);
  bool enter_generators(Tokens generators, Scope& scope) const;
  std::optional<std::string> cut_conditional(const Token& conditional, Scope scope);
  std::optional<std::string> cut_let(Tokens tokens, Scope scope);
  std::optional<std::string> cut_call(Tokens tokens, const Scope& scope);
  bool is_plain(const Declaration& parameter) const;

  const Outline& outline_;
  Wrap wrap_;
  std::map<std::string_view, Kind> globals_;
  std::uint32_t sites_ = 0, copies_ = 0;
};

}  // namespace putlog
