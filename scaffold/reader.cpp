#include "scaffold/reader.hpp"

#include <algorithm>

#include "model/read_model.hpp"
#include "scaffold/reduction_forms.hpp"
#include "support/compression.hpp"

namespace putlog {
namespace {

std::uint64_t from_little_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const char byte : bytes | std::views::reverse) number = number << 8 | static_cast<std::uint8_t>(byte);
  return number;
}

}  // namespace

Scaffold::Scaffold(const std::filesystem::path& path, Reading reading, std::shared_ptr<const Model> known)
    : name_(path.string()), file_(path), reading_(reading) {
  const std::size_t header_end = read_header(std::move(known));
  if (reading == Reading::strict) {
    read_index(header_end);
  } else {
    scan_frames(header_end);
  }
}

std::string Scaffold::place_of(std::size_t offset) const { return fmt::format("{}: byte {}", name_, offset); }

std::span<const StepId> Scaffold::definitions_before(StepId step) const {
  return {definitions_.begin(), std::ranges::lower_bound(definitions_, step)};
}

Frame::Context Scaffold::context_of(std::size_t offset, StepId first) const {
  return {.place = place_of(offset),
          .first = first,
          .variables = variables_,
          .constraints = model_->constraints.size(),
          .first_defined = model_->variables.next_id(),
          .definitions = definitions_before(first).size()};
}

Scaffold::Block Scaffold::block_at(std::size_t offset, scaffold_format::Block kind) const {
  const std::string_view bytes = file_.bytes();
  const std::size_t start = offset + 1 + scaffold_format::length_bytes;
  if (offset >= bytes.size() || start > bytes.size()) throw InputError("{}: the file is cut short", place_of(offset));
  if (bytes[offset] != static_cast<char>(kind)) throw InputError("{}: damaged: no block starts here", place_of(offset));
  const std::size_t length = from_little_endian(bytes.substr(offset + 1, scaffold_format::length_bytes));
  if (length > bytes.size() - start) throw InputError("{}: the file is cut short", place_of(offset));
  return {decompress(bytes.substr(start, length), limits::frame_bytes, place_of(offset)), start + length};
}

std::size_t Scaffold::read_header(std::shared_ptr<const Model> known) {
  using namespace scaffold_format;
  const std::size_t offset = magic.size() + version_bytes;
  if (!is_binary_scaffold(file_.bytes()) || bytes() < offset) throw InputError("{}: this is not a scaffold", name_);
  version_ = static_cast<std::uint32_t>(from_little_endian(file_.bytes().substr(magic.size(), version_bytes)));
  if (version_ == 0 || version_ > scaffold_format::version) {
    throw InputError("{}: the scaffold has format version {}, and this putlog reads up to {}; upgrade putlog", name_,
                     version_, scaffold_format::version);
  }
  const auto [contents, end] = block_at(offset, scaffold_format::Block::header);
  const std::string place = place_of(offset);
  ByteReader header(contents, place);
  producer_ = header.string();
  const std::string_view model_name = header.string(), model_text = header.string();
  const Edition edition = version_ >= version_with_edition ? edition_numbered(header.number(), name_) : Edition::first;
  model_ = known && known->source.text == model_text && known->edition == edition
               ? std::move(known)
               : std::make_shared<const Model>(parse_model({printable(model_name), std::string(model_text)}, edition));
  std::vector<opb::Reduction> reductions;
  if (version_ >= version_with_reductions) reductions = read_reductions(header);
  model_ = opb::with_reductions(model_, std::move(reductions), name_);
  while (!header.at_end()) {
    const std::string_view variable = header.string();
    const std::optional<VarId> var = model_->find_variable(variable);
    if (!var) header.fail(fmt::format("the model has no variable {}", printable(variable)));
    variables_.push_back(*var);
  }
  return end;
}

void Scaffold::read_index(std::size_t header_end) {
  using namespace scaffold_format;
  const std::size_t trailer_bytes = offset_bytes + end_mark.size();
  if (!file_.bytes().ends_with(end_mark) || bytes() < header_end + trailer_bytes) {
    throw InputError("{}: the scaffold is unfinished or cut short; --salvage certifies its last whole solution", name_);
  }
  const std::size_t trailer = bytes() - trailer_bytes;
  const std::size_t offset = from_little_endian(file_.bytes().substr(trailer, offset_bytes));
  const auto [contents, end] = block_at(offset, scaffold_format::Block::index);
  const std::string place = place_of(offset);
  ByteReader index(contents, place);
  has_gaps_ = (index.number() & scaffold_format::has_gaps) != 0;
  for (ByteReader entries(index.string(), place); !entries.at_end();) {
    const std::size_t frame_offset = entries.number_below(offset, "a frame's offset");
    if (offsets_.empty() ? frame_offset != header_end : frame_offset <= offsets_.back()) {
      index.fail("the frames are out of order");
    }
    add_frame(frame_offset, entries.number_below(limits::frame_bytes, "a frame's number of steps"));
  }
  for (ByteReader entries(index.at_end() ? "" : index.string(), place); !entries.at_end();) {
    const auto step = id_at<StepId>(entries.number_below(step_count(), "a definition's number"));
    if (step <= (definitions_.empty() ? StepId::none : definitions_.back()))
      index.fail("the definitions are out of order");
    definitions_.push_back(step);
  }
  if (end != trailer || offsets_.empty()) index.fail("the index does not match the file");
}

void Scaffold::scan_frames(std::size_t offset) {
  has_gaps_ = true;  // Only the index could say otherwise.
  try {
    while (true) {
      const auto [contents, end] = block_at(offset, scaffold_format::Block::steps);
      const Frame frame(contents, context_of(offset, first_steps_.back()), Frame::Detail::whole);
      add_frame(offset, frame.steps().size());
      std::ranges::copy(frame.definitions(), std::back_inserter(definitions_));
      offset = end;
    }
  } catch (const InputError&) {
    return;  // The first fault, or the index, ends the whole frames.
  }
}

void Scaffold::add_frame(std::size_t offset, std::uint64_t steps) {
  if (steps == 0 || step_count() + steps > limits::scaffold_steps) {
    throw InputError("{}: damaged: the number of steps is out of range", place_of(offset));
  }
  offsets_.push_back(offset);
  first_steps_.push_back(id_at<StepId>(index_of(first_steps_.back()) + steps));
}

std::size_t Scaffold::frame_of(StepId step) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(first_steps_, step) - first_steps_.begin()) - 1;
}

Frame Scaffold::frame(std::size_t number, Frame::Detail detail) const {
  const Frame::Context context = context_of(offsets_[number], first_steps_[number]);
  Frame frame(block_at(offsets_[number], scaffold_format::Block::steps).contents, context, detail);
  if (frame.steps().size() != index_of(first_steps_[number + 1]) - index_of(first_steps_[number]) ||
      !std::ranges::equal(frame.definitions(),
                          definitions_before(first_steps_[number + 1]).subspan(context.definitions))) {
    throw InputError("{}: damaged: the frame does not match the index", context.place);
  }
  for (const Step& step : reading_ == Reading::strict ? frame.steps() : std::span<const Step>()) {
    if ((step.kind == StepKind::conclusion) != (index_of(frame.id_of(step)) == step_count())) {
      throw InputError("{}: damaged: the last step, and no other, must be the conclusion", context.place);
    }
  }
  return frame;
}

void Scaffold::for_each_step(FunctionRef<void(StepId, const Step&)> visit) const {
  for (std::size_t number = 0; number < frame_count(); ++number) {
    const Frame decoded = frame(number);
    for (const Step& step : decoded.steps()) visit(decoded.id_of(step), step);
  }
}

}  // namespace putlog
