#include "justifiers/reductions/formula_symmetries.hpp"

#include <map>

#include "model/opb/read_program.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// A flag may be defined on atoms, and those on other atoms.
constexpr int refinement_rounds = 6;

std::uint64_t scrambled(std::uint64_t first, std::uint64_t second) {
  const std::uint64_t mixed = mix_hash(mix_hash(1, first), second);
  return mix_hash(mixed >> 32, mixed);
}

std::uint64_t hash_of(const Integer& number) {
  std::string digits;
  number.append_to(digits);
  return std::hash<std::string>{}(digits);
}

}  // namespace

FormulaSymmetries::FormulaSymmetries(const Model& model) {
  const ScratchFolder folder;
  OutputFile file(folder / "formula.opb");
  Encoder encoder(model, &file, Naming::compact);
  encoder.write_model(FormulaForm::rewritten);
  file.commit();
  program_.unused_prefix = "order_";
  NameMap<VarId> numbers;
  for (std::size_t number = 0; number < encoder.formula().variable_count(); ++number) {
    const std::string& name = encoder.formula().name(id_at<pb::Variable>(number));
    numbers[name] = program_.names.add(name);
  }
  opb::Program read = opb::read_program({model.source.name, std::string(InputFile(file.path()).bytes())});
  const auto renumbered = [&](opb::Row row) {
    for (opb::Term& term : row.terms)
      term.literal = opb::literal_of(numbers.at(read.names[var_of(term.literal)]), !is_negated(term.literal));
    row.normalise();
    return row;
  };
  for (opb::Row& row : read.rows) program_.rows.push_back(renumbered(std::move(row)));
  if (read.objective) program_.objective = renumbered(*read.objective);

  for (const VarId var : model.variables.ids()) {
    widths_.push_back(model.domain(var).hull().size());
    std::vector<opb::Literal>& bits = bits_.emplace_back();
    while (bits.size() < encoder.variables().bit_count(var)) bits.push_back(opb::literal_of(id_at<VarId>(own_bits_++)));
  }
  for (std::size_t literal = 0; literal < 2 * program_.names.size(); ++literal)
    plain_.push_back(literal < 2 * own_bits_ ? literal + 1 : 0);
  colours_ = refined(plain_);
}

opb::Program FormulaSymmetries::marked_program() const {
  opb::Program marked = program_;
  for (const VarId var : bits_.ids()) {
    for (const bool is_reflected : {false, true}) {
      // No row of a formula has a negative degree. Bits alone do not tell {0, 2} from 0..1.
      opb::Row mark{{}, -widths_[var]};
      for (const opb::Literal bit : bits_[var])
        mark.terms.push_back({std::ssize(mark.terms) + 1, is_reflected ? ~bit : bit});
      marked.rows.push_back(std::move(mark));
    }
  }
  return marked;
}

std::vector<opb::Literal> FormulaSymmetries::on_variables(std::span<const opb::Literal> pairs) const {
  const opb::Permutation permutation(pairs);
  HashMap<opb::Literal, opb::Literal> owners;  // By the first bit.
  for (const VarId var : bits_.ids()) {
    if (!bits_[var].empty())
      owners.insert({{bits_[var].front(), opb::literal_of(var)}, {~bits_[var].front(), ~opb::literal_of(var)}});
  }
  std::vector<opb::Literal> moved;
  for (const VarId var : bits_.ids()) {
    const auto image = bits_[var].empty() ? owners.end() : owners.find(permutation(bits_[var].front()));
    if (image != owners.end() && image->second != opb::literal_of(var))
      moved.insert(moved.end(), {opb::literal_of(var), image->second});
  }
  return moved;
}

/// Colours each of the other literals by the rows that it is in, and each row by its literals.
FormulaSymmetries::Colours FormulaSymmetries::refined(Colours colours) const {
  for (int round = 0; round < refinement_rounds && own_bits_ < program_.names.size(); ++round) {
    Colours sums(colours.size());
    for (const opb::Row& row : program_.rows) {
      if (row.terms.empty() || index_of(var_of(row.terms.back().literal)) < own_bits_) continue;
      std::uint64_t colour = hash_of(row.degree);
      for (const auto& [weight, literal] : row.terms) colour += scrambled(hash_of(weight), colours[literal]);
      for (const auto& [weight, literal] : row.terms) sums[literal] += scrambled(hash_of(weight), colour);
    }
    for (const opb::Literal literal : colours.ids() | std::views::drop(2 * own_bits_))
      colours[literal] = scrambled(sums[literal], sums[~literal]);
  }
  return colours;
}

std::vector<opb::Literal> FormulaSymmetries::on_formula(std::span<const opb::Literal> pairs) const {
  std::vector<opb::Literal> result;
  Colours moved = plain_;
  for (std::size_t place = 0; place < pairs.size(); place += 2) {
    const std::vector<opb::Literal>&from = bits_[var_of(pairs[place])], &to = bits_[var_of(pairs[place + 1])];
    if (from.size() != to.size()) throw NotCertified("a variable and its image differ in their number of bits");
    for (std::size_t bit = 0; bit < from.size(); ++bit) {
      const opb::Literal image = is_negated(pairs[place]) != is_negated(pairs[place + 1]) ? ~to[bit] : to[bit];
      result.insert(result.end(), {from[bit], image});
      std::tie(moved[image], moved[~image]) = std::pair(plain_[from[bit]], plain_[~from[bit]]);
    }
  }
  moved = refined(std::move(moved));
  std::multimap<std::uint64_t, opb::Literal> images;
  const auto has_moved = [&](opb::Literal literal) { return moved[literal] != colours_[literal]; };
  auto others = moved.ids() | std::views::drop(2 * own_bits_) | std::views::filter(has_moved);
  for (const opb::Literal literal : others) images.emplace(moved[literal], literal);
  for (const opb::Literal literal : others) {
    if (is_negated(literal)) continue;
    const auto image = images.lower_bound(colours_[literal]);
    if (image == images.end() || image->first != colours_[literal])
      throw NotCertified("the formula has no such symmetry");
    const opb::Literal taken = images.extract(image).mapped();
    result.insert(result.end(), {literal, taken});
    const auto [first, end] = images.equal_range(moved[~taken]);
    if (const auto opposite = std::find_if(first, end, [&](const auto& each) { return each.second == ~taken; });
        opposite != end)
      images.erase(opposite);
  }
  return result;
}

}  // namespace putlog
