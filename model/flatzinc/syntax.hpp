// The words and expressions of FlatZinc. Its JSON form and its output format are made of the same ones.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/value.hpp"
#include "support/source.hpp"

namespace putlog::flatzinc {

struct Expression {
  enum class Kind {
    integer,
    boolean,
    real,
    string,
    name,
    range,  // Two items.
    set,    // Items are integers or ranges.
    array,
    call,    // `text` applied to the items.
    access,  // `text` indexed by `number`.
    object,  // JSON: the items alternate keys and values.
  };

  Kind kind = Kind::integer;
  std::size_t offset = 0;
  Value number = 0;
  std::string_view text = {};  // Into the source; a string keeps its escapes.
  std::vector<Expression> items = {};

  bool is_number() const { return kind == Kind::integer || kind == Kind::boolean; }
  bool is_named(std::string_view name) const { return (kind == Kind::name || kind == Kind::call) && text == name; }
};

class Parser {
 public:
  explicit Parser(const Source& source);

  /// Where the next word starts.
  std::size_t offset() const { return offset_; }
  bool at_end() const { return offset_ == text_.size(); }

  /// Takes the keyword or punctuation if it is next.
  bool accept(std::string_view word);
  void expect(std::string_view word);
  Expression name();
  Expression expression(int depth = 0);
  Expression json(int depth = 0);
  /// Any number of `:: annotation`.
  std::vector<Expression> annotations();
  void skip_item();

  InputError expected(std::string_view what) const;

 private:
  char peek(std::size_t ahead = 0) const { return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0'; }
  void advance(std::size_t bytes);
  void check_depth(int depth) const;
  /// A magnitude beyond the limit is read as one step past it.
  Expression number_or_infinity();
  Expression within_limit(Expression number) const;
  Expression number() { return within_limit(number_or_infinity()); }
  Expression string();
  Expression name_or_boolean();
  template <typename ReadItem>
  std::vector<Expression> list(std::string_view closer, ReadItem read_item);

  const Source& source_;
  std::string_view text_;
  std::size_t offset_ = 0;
};

}  // namespace putlog::flatzinc
