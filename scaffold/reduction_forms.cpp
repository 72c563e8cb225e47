#include "scaffold/reduction_forms.hpp"

#include <algorithm>

#include "scaffold/format.hpp"
#include "scaffold/text_writer.hpp"

namespace putlog {
namespace {

template <typename Id>
void write_ids(const std::vector<Id>& ids, ByteWriter& bytes) {
  bytes.number(ids.size());
  for (const Id id : ids) bytes.number(index_of(id));
}

template <typename Id>
void read_ids(std::vector<Id>& ids, ByteReader& bytes) {
  ids.resize(bytes.number_below(bytes.bytes_left(), "the size of a reduction"));
  for (Id& id : ids) id = id_at<Id>(bytes.number_below(UINT32_MAX, "a literal or a row"));
}

std::string format_with(const opb::Reduction& reduction, const auto& name_of) {
  std::string text(shape_of(reduction.kind).name);
  for (const opb::Literal literal : reduction.literals)
    text.append(is_negated(literal) ? " ~" : " ").append(as_word(name_of(var_of(literal))));
  for (const opb::RowId row : reduction.rows) text += fmt::format(" {}", index_of(row) + 1);
  return text;
}

}  // namespace

void write_reductions(std::span<const opb::Reduction> reductions, ByteWriter& bytes) {
  bytes.number(reductions.size());
  for (const auto& [kind, literals, rows] : reductions) {
    bytes.number(index_of(kind));
    write_ids(literals, bytes);
    write_ids(rows, bytes);
  }
}

std::vector<opb::Reduction> read_reductions(ByteReader& bytes) {
  std::vector<opb::Reduction> reductions;
  for (std::uint64_t left = bytes.number(); left > 0; --left) {
    const std::uint64_t kind = bytes.number_below(opb::reduction_shapes.size(), "the kind of a reduction");
    reductions.push_back({id_at<opb::Reduction::Kind>(kind)});
    read_ids(reductions.back().literals, bytes);
    read_ids(reductions.back().rows, bytes);
  }
  return reductions;
}

std::string format_reduction(const opb::Program& program, const opb::Reduction& reduction) {
  return format_with(reduction, [&](VarId var) { return program.names[var]; });
}

std::string format_reduction(const Model& model, const opb::Reduction& reduction) {
  return format_with(reduction, [&](VarId var) { return model.variables[var].name; });
}

opb::Reduction read_reduction(const Model& model, LineScanner& scanner) {
  const auto* const shape =
      std::ranges::find_if(opb::reduction_shapes, [&](const auto& each) { return scanner.accept_word(each.name); });
  if (shape == opb::reduction_shapes.end()) throw scanner.error("expected the kind of a reduction, such as fix");
  opb::Reduction reduction{static_cast<opb::Reduction::Kind>(shape - opb::reduction_shapes.begin())};
  while (reduction.rows.size() < shape->rows) {
    reduction.rows.push_back(static_cast<opb::RowId>(scanner.number_in(1, UINT32_MAX, "a row's number") - 1));
  }
  while (!scanner.at_line_end()) {
    const std::size_t start = scanner.offset();
    const bool is_positive = !scanner.accept_symbol("~");
    const std::optional<VarId> var = model.find_variable(scanner.name("a literal"));
    if (!var) throw scanner.error_at(start, "the model has no such variable");
    reduction.literals.push_back(opb::literal_of(*var, is_positive));
  }
  return reduction;
}

}  // namespace putlog
