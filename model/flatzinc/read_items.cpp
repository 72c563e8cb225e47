// FlatZinc as text: a list of items.
#include "model/flatzinc/builder.hpp"
#include "model/flatzinc/readers.hpp"

namespace putlog::flatzinc {
namespace {

class ItemReader {
 public:
  explicit ItemReader(Model& model) : source_(model.source), parser_(model.source), builder_(model) {}

  /// Gives the offset of the solve item.
  std::size_t read() {
    std::size_t start = 0;
    while (start = parser_.offset(), !parser_.accept("solve")) {
      if (parser_.at_end()) throw parser_.expected("a solve item");
      if (parser_.accept("predicate")) {
        parser_.skip_item();
      } else if (parser_.accept("constraint")) {
        read_constraint();
      } else {
        read_declaration();
      }
    }
    read_solve();
    if (!parser_.at_end()) throw parser_.expected("nothing after the solve item");
    builder_.finish();
    return start;
  }

 private:
  void read_constraint() {
    const Expression call = parser_.expression();
    if (call.kind != Expression::Kind::call) throw source_.error_at(call.offset, "expected a call of a predicate");
    builder_.add_constraint(call, parser_.annotations());
    parser_.expect(";");
  }

  void read_declaration() {
    std::optional<Expression> index_set;
    if (parser_.accept("array")) {
      parser_.expect("[");
      index_set = parser_.expression();
      parser_.expect("]");
      parser_.expect("of");
    }
    const bool is_variable = parser_.accept("var");
    // An empty array declares no variable, so its type may be one that we have no variables of.
    const bool is_empty =
        index_set && index_set->kind == Expression::Kind::range && builder_.set_of(*index_set).empty();
    Declaration declaration = read_type(is_variable && !is_empty);
    parser_.expect(":");
    declaration.name = parser_.name();
    declaration.annotations = parser_.annotations();
    if (parser_.accept("=")) declaration.value = parser_.expression();
    if (!declaration.value && (index_set || !is_variable)) throw parser_.expected("'=' and a value");
    parser_.expect(";");

    if (index_set) {
      builder_.add_array(declaration, index_set);
    } else if (is_variable) {
      builder_.add_variable(declaration);
    } else {
      builder_.add_parameter(declaration);
    }
  }

  Declaration read_type(bool is_variable) {
    Declaration declaration;
    const std::size_t start = parser_.offset();
    if (parser_.accept("set")) {
      if (is_variable) throw builder_.refuse_set_variable(start);
      parser_.expect("of");
      if (!parser_.accept("int")) parser_.expression();
    } else if (parser_.accept("float")) {
      if (is_variable) throw builder_.refuse_float(start);
    } else if (parser_.accept("bool")) {
      declaration.is_boolean = true;
    } else if (!parser_.accept("int")) {
      const Expression domain = parser_.expression();
      if (domain.kind != Expression::Kind::range && domain.kind != Expression::Kind::set) {
        throw source_.error_at(start, "expected a declaration, 'constraint' or 'solve'; is this FlatZinc?");
      }
      declaration.domain = builder_.set_of(domain);
      for (const Expression& end : domain.items) {
        const bool is_infinity = end.text.empty();
        if (!fits_value(end.number) && !is_infinity) declaration.oversized_at = end.offset;
      }
    }
    return declaration;
  }

  void read_solve() {
    const std::vector<Expression> annotations = parser_.annotations();
    if (parser_.accept("minimize")) {
      builder_.set_objective(Goal::minimize, parser_.expression());
    } else if (parser_.accept("maximize")) {
      builder_.set_objective(Goal::maximize, parser_.expression());
    } else if (!parser_.accept("satisfy")) {
      throw parser_.expected("'satisfy', 'minimize' or 'maximize'");
    }
    builder_.set_search(annotations);
    parser_.expect(";");
  }

  const Source& source_;
  Parser parser_;
  Builder builder_;
};

}  // namespace

void read_items(Model& model) { model.solve_offset = ItemReader(model).read(); }

}  // namespace putlog::flatzinc
