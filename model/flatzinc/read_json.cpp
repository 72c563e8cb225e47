// FlatZinc as JSON. Each piece is turned into the expression that the text form would have had.
#include <algorithm>

#include "model/flatzinc/builder.hpp"
#include "model/flatzinc/readers.hpp"

namespace putlog::flatzinc {
namespace {

class JsonReader {
  using Kind = Expression::Kind;

 public:
  explicit JsonReader(Model& model) : source_(model.source), builder_(model) {}

  void read() {
    Parser parser(source_);
    const Expression document = parser.json();
    if (!parser.at_end()) throw parser.expected("nothing after the JSON object");
    for (const Expression& name : list(document, "output")) outputs_.emplace(checked(name, Kind::string).text, true);

    // Keys come in any order, so an alias may come before its target.
    std::vector<Declaration> aliases;
    for_each_member(document, "variables", [&](const Expression& name, const Expression& body) {
      Declaration declaration = declaration_of(name, body);
      read_type(body, declaration);
      if (const Expression* value = find(body, "rhs")) declaration.value = literal(*value);
      if (declaration.value) aliases.push_back(declaration);
      declaration.value.reset();
      builder_.add_variable(declaration);
    });
    for (const Declaration& alias : aliases) builder_.assign(alias.name, *alias.value);

    for_each_member(document, "arrays", [&](const Expression& name, const Expression& body) {
      Declaration declaration = declaration_of(name, body);
      declaration.value = literal(member(body, "a", Kind::array));
      builder_.add_array(declaration, std::nullopt);
    });
    for (const Expression& name : list(document, "output")) builder_.resolve(literal(name));
    for (const Expression& constraint : list(document, "constraints")) {
      builder_.add_constraint(call(constraint), annotations(constraint));
    }
    read_solve(member(document, "solve", Kind::object));
    builder_.finish();
  }

 private:
  const Expression& checked(const Expression& value, Kind kind) const {
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): every value is a part of the document.
    if (value.kind == kind) return value;
    const char* const wanted = kind == Kind::object ? "an object" : kind == Kind::array ? "a list" : "a string";
    throw source_.error_at(value.offset, fmt::format("expected {}", wanted));
  }

  const Expression* find(const Expression& object, std::string_view key) const {
    const std::vector<Expression>& items = checked(object, Kind::object).items;
    for (std::size_t i = 0; i < items.size(); i += 2) {
      if (items[i].text == key && !items[i + 1].is_named("null")) return &items[i + 1];
    }
    return nullptr;
  }

  const Expression& member(const Expression& object, std::string_view key, Kind kind) const {
    const Expression* value = find(object, key);
    if (value == nullptr) throw source_.error_at(object.offset, fmt::format("this object lacks the key \"{}\"", key));
    return checked(*value, kind);
  }

  std::span<const Expression> list(const Expression& object, std::string_view key) const {
    const Expression* value = find(object, key);
    return value == nullptr ? std::span<const Expression>() : checked(*value, Kind::array).items;
  }

  void for_each_member(const Expression& object, std::string_view key, const auto& visit) const {
    const Expression* members = find(object, key);
    if (members == nullptr) return;
    const std::vector<Expression>& items = checked(*members, Kind::object).items;
    for (std::size_t i = 0; i < items.size(); i += 2) visit(literal(items[i]), items[i + 1]);
  }

  Expression set(const Expression& ranges) const {
    Expression set = checked(ranges, Kind::array);
    set.kind = Kind::set;
    for (Expression& range : set.items) {
      if (range.kind != Kind::array || range.items.size() != 2) {
        throw source_.error_at(range.offset, "expected [low, high]");
      }
      range.kind = Kind::range;
    }
    return set;
  }

  Expression literal(const Expression& value) const {
    Expression result{.kind = value.kind, .offset = value.offset, .number = value.number, .text = value.text};
    if (value.kind == Kind::string) result.kind = Kind::name;
    if (value.kind == Kind::object) {
      if (const Expression* ranges = find(value, "set")) return set(*ranges);
      if (const Expression* text = find(value, "string")) return checked(*text, Kind::string);
      return call(value);
    }
    for (const Expression& item : value.items) result.items.push_back(literal(item));
    return result;
  }

  Expression call(const Expression& object) const {
    Expression call = member(object, "id", Kind::string);
    call.kind = Kind::call;
    for (const Expression& argument : list(object, "args")) call.items.push_back(literal(argument));
    return call;
  }

  std::vector<Expression> annotations(const Expression& object) const {
    std::vector<Expression> annotations;
    for (const Expression& annotation : list(object, "ann")) annotations.push_back(literal(annotation));
    return annotations;
  }

  Declaration declaration_of(const Expression& name, const Expression& body) const {
    return {.name = name, .annotations = annotations(body), .is_output = outputs_.contains(name.text)};
  }

  void read_type(const Expression& body, Declaration& declaration) const {
    const Expression& type = member(body, "type", Kind::string);
    if (type.text == "float") throw builder_.refuse_float(type.offset);
    if (type.text == "set of int") throw builder_.refuse_set_variable(type.offset);
    if (type.text != "int" && type.text != "bool") throw source_.error_at(type.offset, "expected \"int\" or \"bool\"");
    declaration.is_boolean = type.text == "bool";
    if (const Expression* domain = find(body, "domain")) declaration.domain = builder_.set_of(set(*domain));
  }

  void read_solve(const Expression& solve) {
    const Expression& method = member(solve, "method", Kind::string);
    if (method.text == "minimize" || method.text == "maximize") {
      const Expression* objective = find(solve, "objective");
      if (objective == nullptr) throw source_.error_at(solve.offset, "this object lacks the key \"objective\"");
      builder_.set_objective(method.text == "minimize" ? Goal::minimize : Goal::maximize, literal(*objective));
    } else if (method.text != "satisfy") {
      throw source_.error_at(method.offset, "expected \"satisfy\", \"minimize\" or \"maximize\"");
    }
    builder_.set_search(annotations(solve));
  }

  const Source& source_;
  Builder builder_;
  NameMap<bool> outputs_;
};

}  // namespace

void read_json(Model& model) { JsonReader(model).read(); }

}  // namespace putlog::flatzinc
