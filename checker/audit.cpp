#include "checker/audit.hpp"

#include <algorithm>

#include "checker/bundle.hpp"
#include "checker/check.hpp"
#include "checker/goals.hpp"
#include "checker/minizinc/flat_text.hpp"
#include "model/read_model.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog {
namespace {

std::optional<std::filesystem::path> flat_model_beside(const std::filesystem::path& base) {
  for (const char* const suffix : {".model.fzn", ".model.opb"}) {
    if (std::error_code ignored; is_regular_file(with_suffix(base, suffix), ignored)) return with_suffix(base, suffix);
  }
  return std::nullopt;
}

bool is_about(const Claim& claim, const std::string& flat_model) {
  return !claim.model_digest || *claim.model_digest == sha256(flat_model);
}

bool have_equal_texts(std::span<const Source> one, std::span<const Source> other) {
  const auto texts_of = [](std::span<const Source> sources) {
    std::vector<std::string_view> texts;
    for (const Source& source : sources) texts.emplace_back(source.text);
    std::ranges::sort(texts);
    return texts;
  };
  return texts_of(one) == texts_of(other);
}

NotCertified other_model(const Subject& own, const Claim& claim, const std::filesystem::path& base,
                         const Bundle* bundle) {
  const Source& source = own.model->source;
  std::string text =
      fmt::format("{}.claim: the certificate is for another model: its flat model has the SHA-256 {}, and {} has {}",
                  base.string(), printable(*claim.model_digest), source.name, sha256(source.text));
  if (!own.flattening) return NotCertified("{}", text);
  const bool has_equal_sources =
      bundle != nullptr && have_equal_texts(bundle->sources(), own.flattening->inputs().sources());
  text +=
      fmt::format("\n{} It says that MiniZinc {} flattened it, and this is MiniZinc {}.",
                  has_equal_sources ? "The bundle's sources are equal to yours, but its flat model is not theirs here."
                  : bundle != nullptr ? "The bundle's sources or data differ from yours."
                                      : "The model, its data or MiniZinc may differ.",
                  claim.minizinc_version.empty() ? "of unknown version" : printable(claim.minizinc_version),
                  own.flattening->minizinc().version_name());
  text +=
      "\nYou can check again with that MiniZinc first on PATH, or make a certificate of your own with `putlog "
      "certify`.";
  if (flat_model_beside(base)) {
    text += fmt::format("\nOr you can check it against its own flat model, which you must then read or trust: {}.",
                        bundle != nullptr ? "give putlog-check the bundle alone" : flat_model_beside(base)->string());
  }
  return NotCertified("{}", text);
}

/// The auditor's model, read as the claim says.
Subject audited_subject(ModelFiles files, const Claim& claim, const std::filesystem::path& base, const Bundle* bundle) {
  files.style = claim.style;
  files.read_standard_input();
  Subject own = load_subject(files, claim.edition);
  if (is_about(claim, own.model->source.text)) return own;
  // Two runs of MiniZinc may order a model differently, and the proof cites rows by their numbers.
  const std::optional<std::filesystem::path> kept = own.flattening ? flat_model_beside(base) : std::nullopt;
  std::string text = kept ? read_text(*kept) : "";
  if (!is_about(claim, text) || !is_same_flat_model(text, own.model->source.text))
    throw other_model(own, claim, base, bundle);
  own.model = std::make_shared<const Model>(parse_model({own.model->source.name, std::move(text)}, claim.edition));
  return own;
}

Subject bundled_subject(const Claim& claim, const std::filesystem::path& base, std::string name) {
  const std::optional<std::filesystem::path> kept = flat_model_beside(base);
  if (!kept) throw NotCertified("{}.model.fzn: this part of the certificate is missing", base.string());
  Model model = parse_model({*kept, read_text(*kept)}, claim.edition);
  model.source.name = std::move(name);
  Subject subject{std::make_shared<const Model>(std::move(model)), nullptr, Custody::copy_in_bundle};
  if (const std::filesystem::path names = with_suffix(base, ".model.ozn"); exists(names))
    subject.bundled_output_model = read_text(names);
  if (!is_about(claim, subject.model->source.text)) throw other_model(subject, claim, base, nullptr);
  return subject;
}

Audit audit_of(const Subject& plain, const Claim& claim, const std::filesystem::path& base,
               const std::filesystem::path& veripb) {
  const Subject subject = plain.asked(claim.question);
  return {subject, check(subject, claim, base, veripb)};
}

/// With the certificates of the model's goals, as far as they are there.
Audit audit_with_goals(const Subject& subject, const Claim& claim, const std::filesystem::path& base,
                       const std::filesystem::path& veripb) {
  Audit audit = audit_of(subject, claim, base, veripb);
  if (claim.answer.status != Status::sat || claim.question != Question{}) return audit;
  const auto check_goal = [&](std::size_t number, const Subject& goal) {
    const std::filesystem::path own = with_suffix(base, goal_suffix(number));
    if (!exists(with_suffix(own, ".claim"))) return Answer{};
    const Claim stated = read_claim(own);
    if (stated.edition != claim.edition || stated.question != Question{} || !is_about(stated, goal.model->source.text))
      throw NotCertified("{}.claim: the certificate is not for this goal of the model", own.string());
    return check(goal, stated, own, veripb).answer;
  };
  add_goals(audit.verdict, *subject.model, check_goals(subject, check_goal));
  return audit;
}

Claim read_bundled_claim(const std::filesystem::path& base) {
  gate::existing_part(with_suffix(base, ".claim"));
  return read_claim(base);
}

Audit audit_unpacked(std::optional<ModelFiles> model, const Bundle& bundle, const std::filesystem::path& veripb) {
  const std::filesystem::path base = bundle.folder() / bundle_format::main_base;
  const Claim claim = read_bundled_claim(base);
  if (!claim.model_digest) throw InputError("{}.claim: a bundle's claim must name its model", base.string());
  const Subject subject = model ? audited_subject(std::move(*model), claim, base, &bundle)
                                : bundled_subject(claim, base, bundle.model_name());
  Audit audit = audit_with_goals(subject, claim, base, veripb);
  if (!model) audit.notes = describe_dispensable_constraints(bundle.sources());

  std::vector<std::string> others = bundle.further_bases();
  for (std::size_t number = 1; number <= audit.verdict.goals.size(); ++number)
    std::erase(others, std::string(bundle_format::main_base) + goal_suffix(number));
  for (const std::string& name : others) {
    const std::filesystem::path other = bundle.folder() / name;
    const Claim further = read_bundled_claim(other);
    const bool has_own_model = flat_model_beside(other).has_value();
    if (!has_own_model && (further.edition != claim.edition || !is_about(further, subject.model->source.text)))
      throw NotCertified("{}.claim: the certificate is for another model than the bundle's", other.string());
    const Audit side = audit_of(has_own_model ? bundled_subject(further, other, bundle.model_name()) : subject, further,
                                other, veripb);
    audit.notes += fmt::format("% also in the bundle, as {}{}: {}\n", printable(name),
                               has_own_model ? ", about another flat model" : "",
                               describe_answer(side.verdict.answer, side.subject));
  }
  return audit;
}

}  // namespace

Audit audit_files(ModelFiles model, const std::filesystem::path& base, const std::filesystem::path& veripb) {
  const Claim claim = read_claim(base);
  Audit audit = audit_with_goals(audited_subject(std::move(model), claim, base, nullptr), claim, base, veripb);
  audit.verdict.veripb_may_be_fooled = is_fooled_by_overflow(veripb);
  return audit;
}

Audit audit_bundle(std::optional<ModelFiles> model, const std::filesystem::path& file,
                   const std::filesystem::path& veripb) {
  const Bundle bundle(file);
  try {
    Audit audit = audit_unpacked(std::move(model), bundle, veripb);
    audit.verdict.veripb_may_be_fooled = is_fooled_by_overflow(veripb);
    return audit;
  } catch (const Error& error) {
    throw Error(error.status(), bundle.in_users_names(error.what()));
  }
}

}  // namespace putlog
