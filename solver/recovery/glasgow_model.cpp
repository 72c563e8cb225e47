#include "solver/recovery/glasgow_model.hpp"

#include <nlohmann/json.hpp>

#include "model/flatzinc/syntax.hpp"

namespace putlog {
namespace {

using flatzinc::Expression;
using Document = nlohmann::json;

/// The model reader has accepted the text, so this need not diagnose it.
class JsonConverter {
  using Kind = Expression::Kind;

 public:
  explicit JsonConverter(const Source& source) : parser_(source) {}

  Document run() {
    while (!parser_.accept("solve")) {
      if (parser_.accept("predicate")) {
        parser_.skip_item();
      } else if (parser_.accept("constraint")) {
        convert_constraint();
      } else {
        convert_declaration();
      }
    }
    convert_solve();
    for (Document& equality : equalities_) document_["constraints"].push_back(std::move(equality));
    return std::move(document_);
  }

 private:
  static Document call(std::string_view name, Document::array_t arguments) {
    return {{"id", name}, {"args", std::move(arguments)}};
  }

  static Document ranges_of(const Expression& set) {
    const auto range = [](const Expression& item) {
      if (item.kind != Kind::range) return Document::array({item.number, item.number});
      return Document::array({item.items.front().number, item.items.back().number});
    };
    Document ranges = Document::array();
    if (set.kind == Kind::set) std::ranges::transform(set.items, std::back_inserter(ranges), range);
    if (set.kind == Kind::range && set.items.front().number <= set.items.back().number) ranges.push_back(range(set));
    return ranges;
  }

  Document::array_t converted(const std::vector<Expression>& expressions) const {
    Document::array_t items;
    for (const Expression& expression : expressions) items.push_back(converted(expression));
    return items;
  }

  Document converted(const Expression& expression) const {
    switch (expression.kind) {
      case Kind::integer: return expression.number;
      case Kind::boolean: return expression.number != 0;
      case Kind::range:
      case Kind::set: return {{"set", ranges_of(expression)}};
      case Kind::array: return converted(expression.items);
      case Kind::call: return call(expression.text, converted(expression.items));
      case Kind::name: return parameters_.value(expression.text, Document(expression.text));
      case Kind::access:
        // In an annotation, the reader may have passed over an index that is out of range.
        return document_.value(Document::json_pointer(fmt::format("/arrays/{}/a/{}", expression.text,
                                                                  std::max<Value>(expression.number, 1) - 1)),
                               Document());
      default: return nullptr;  // Strings and floats, which only annotations hold.
    }
  }

  void convert_constraint() {
    const Expression stated = parser_.expression();
    parser_.skip_item();
    const Document::array_t arguments = converted(stated.items);
    // The solver knows a disjunction only as a clause.
    if (!stated.is_named("array_bool_or")) {
      document_["constraints"].push_back(call(stated.text, arguments));
    } else if (arguments.size() == 1 || arguments.back() == true) {
      document_["constraints"].push_back(call("bool_clause", {arguments.front(), Document::array()}));
    } else {
      document_["constraints"].push_back(
          call("bool_clause_reif", {arguments.front(), Document::array(), arguments.back()}));
    }
  }

  void convert_declaration() {
    const bool is_array = parser_.accept("array");
    if (is_array) {
      parser_.expression();
      parser_.expect("of");
    }
    const bool is_variable = parser_.accept("var");
    if (parser_.accept("set")) parser_.expect("of");
    const Expression type = parser_.expression();
    parser_.expect(":");
    const std::string name(parser_.name().text);
    const auto is_output = [](const Expression& note) {
      return note.is_named("output_var") || note.is_named("output_array");
    };
    if (std::ranges::any_of(parser_.annotations(), is_output)) document_["output"].push_back(name);
    const Document value = parser_.accept("=") ? converted(parser_.expression()) : Document();
    parser_.expect(";");

    if (is_array) {
      document_["arrays"][name] = {{"a", value}};
    } else if (is_variable) {
      add_variable(name, type, value);
    } else {
      parameters_[name] = value;
    }
  }

  void add_variable(const std::string& name, const Expression& type, const Document& value) {
    Document& variable = document_["variables"][name] = {{"type", type.is_named("bool") ? "bool" : "int"}};
    if (!value.is_null()) equalities_.push_back(call("int_eq", {name, value}));
    if (type.kind == Kind::name) return;
    if (Document ranges = ranges_of(type); ranges.empty()) {
      equalities_.push_back(call("int_eq", {0, 1}));
    } else {
      variable["domain"] = std::move(ranges);
    }
  }

  void convert_solve() {
    std::vector<Expression> annotations = parser_.annotations();
    std::erase_if(annotations, [](const Expression& note) { return note.kind != Kind::call; });
    const std::string_view method = parser_.name().text;
    Document& solve = document_["solve"] = {{"method", method}, {"ann", converted(annotations)}};
    if (method == "satisfy") return;
    Document objective = converted(parser_.expression());
    if (!objective.is_string()) {
      const std::string name = "putlog-objective";  // No name of FlatZinc has a hyphen.
      document_["variables"][name] = {{"type", "int"}, {"domain", Document::array({{objective, objective}})}};
      objective = name;
    }
    solve["objective"] = std::move(objective);
  }

  flatzinc::Parser parser_;
  Document document_{{"version", "1.0"},
                     {"variables", Document::object()},
                     {"arrays", Document::object()},
                     {"constraints", Document::array()},
                     {"output", Document::array()}};
  Document parameters_ = Document::object();
  Document::array_t equalities_;  // The solver ignores the value in a variable's declaration.
};

Document document_of(const Source& flatzinc) {
  if (!flatzinc::Parser(flatzinc).accept("{")) return JsonConverter(flatzinc).run();
  Document document = Document::parse(flatzinc.text, nullptr, false);
  if (document.is_discarded()) throw InputError("{}: the Glasgow solver cannot read this JSON", flatzinc.name);
  return document;
}

/// Membership becomes a constraint for each end and for each gap, and if it is reified one more for each range.
std::size_t postings_of(const Document& constraint) {
  const bool is_reified = constraint.at("id") == "set_in_reif";
  if (!is_reified && constraint.at("id") != "set_in") return 1;
  const Document listed = constraint.at("args").at(1).value("set", Document::array());
  std::size_t ranges = 0;
  std::optional<Wide> end;
  for (const Document& range : listed) {
    ranges += end == range.front().get<Value>() ? 0U : 1U;
    end = Wide{range.back().get<Value>()} + 1;
  }
  return 1 + ranges * (is_reified ? 2 : 1);
}

}  // namespace

std::string as_json_flatzinc(const Source& flatzinc) { return document_of(flatzinc).dump(); }

std::vector<std::optional<ConstraintId>> glasgow_postings(const Model& model) {
  Document document = document_of(model.source);
  std::vector<std::optional<ConstraintId>> postings;
  for (const Document& variable : document["variables"]) {
    const std::size_t ranges = variable.contains("domain") ? variable.at("domain").size() : 0;
    if (ranges > 1) postings.resize(postings.size() + ranges - 1);
  }
  for (std::size_t place = 0; const Document& constraint : document["constraints"]) {
    const bool is_stated = place < model.constraints.size();
    postings.resize(postings.size() + postings_of(constraint),
                    is_stated ? std::optional(id_at<ConstraintId>(place)) : std::nullopt);
    ++place;
  }
  return postings;
}

}  // namespace putlog
