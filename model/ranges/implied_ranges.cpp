// Rules narrow ranges until nothing moves. That leaves open a variable that is bounded only case by case, as the result
// of an if-then-else is. So suppose that it is above some number: if the rules then fail, that number is a bound.
//
// Stopping early only leaves a range wider, so each limit below trades time for assumptions, and never soundness.
#include "model/ranges/implied_ranges.hpp"

namespace putlog::flatzinc {
namespace {

/// Bounds can push each other for ever, so a wide range passes on only its first few moves.
constexpr int most_moves = 32;
constexpr Wide widest_followed_range = 4096;
/// A supposition follows only rules this short, unless they read nothing wide, and only so many of them.
constexpr std::size_t longest_rule_in_cases = 64;
constexpr int most_rules_in_a_case = 10'000;
/// In variables read, for all suppositions together.
constexpr std::int64_t effort_on_cases = 200'000'000;

}  // namespace

ImpliedRanges::ImpliedRanges(const Model& model, std::vector<Rule> rules)
    : model_(model), rules_(std::move(rules)), is_queued_(rules_.size(), false) {
  for (const Variable& variable : model.variables) {
    const auto [lower, upper] = variable.domain.hull();
    variables_.push_back({{fits_value(lower) ? lower : -infinity, fits_value(upper) ? upper : infinity}});
  }
  for (const Rule& rule : rules_) {
    for (const VarId var : rule.reads) variables_[var].readers.push_back(&rule);
    enqueue(rule);
  }
  keep_changes();
  effort_left_ = effort_on_cases;
  for (bool has_closed = true; std::exchange(has_closed, false);) {
    for (const VarId var : variables_.ids()) {
      for (const int sign : {1, -1}) has_closed |= !has_failed_ && close_by_cases(var, sign);
    }
  }
}

const Call* ImpliedRanges::too_large_in(VarId var) const {
  const Tracked& tracked = variables_[var];
  if (tracked.range.upper == infinity && tracked.too_high_in != nullptr) return tracked.too_high_in;
  return tracked.range.lower == -infinity ? tracked.too_low_in : nullptr;
}

void ImpliedRanges::narrow(VarId var, Range allowed) {
  Tracked& tracked = variables_[var];
  const Range old = tracked.range;
  if (std::max(old.lower, allowed.lower) > std::min(old.upper, allowed.upper)) fail();
  if (has_failed_) return;
  // A bound beyond the limit is weakened: to the limit if it lies past it, and to none if it lies short of it.
  const auto raised = [&](Wide lower, Wide bound, const Call*& too_far_in, const Call*& past_limit_in) {
    if (bound > lower && !fits_value(bound) && !is_supposing_)
      (bound < 0 ? too_far_in : past_limit_in) = current_->call;
    return bound < -limits::magnitude ? lower : std::max(lower, std::min<Wide>(bound, limits::magnitude));
  };
  Range range{raised(old.lower, allowed.lower, tracked.too_low_in, tracked.too_high_in),
              -raised(-old.upper, -allowed.upper, tracked.too_high_in, tracked.too_low_in)};
  if (range.lower != old.lower) steps_.push_back({at_least(var, static_cast<Value>(range.lower)), current_});
  if (range.upper != old.upper) steps_.push_back({at_most(var, static_cast<Value>(range.upper)), current_});
  if (const Domain& domain = model_.domain(var); domain.has_holes() && range.reach() < infinity) {
    range = {domain.at_or_above(static_cast<Value>(range.lower)), domain.at_or_below(static_cast<Value>(range.upper))};
  }
  has_failed_ = range.lower > range.upper;
  if (range == old || has_failed_) return;
  changes_.emplace_back(var, std::exchange(tracked.range, range));
  const bool closes =
      (old.lower == -infinity && range.lower != -infinity) || (old.upper == infinity && range.upper != infinity);
  if (closes || ++tracked.moves <= most_moves || range.upper - range.lower < widest_followed_range) {
    for (const Rule* const rule : tracked.readers) enqueue(*rule);
  }
}

void ImpliedRanges::require(Atom atom) {
  const auto [var, comparison, value] = atom;
  if (comparison != Comparison::not_equal) {
    narrow(var, {comparison == Comparison::at_most ? -infinity : value,
                 comparison == Comparison::at_least ? infinity : value});
  } else if ((*this)[var].lower == value) {
    narrow(var, {.lower = value + 1});
  } else if ((*this)[var].upper == value) {
    narrow(var, {.upper = value - 1});
  }
}

bool ImpliedRanges::entails(Atom atom) const {
  const Range range = (*this)[atom.var];
  switch (atom.comparison) {
    case Comparison::at_least: return range.lower >= atom.value;
    case Comparison::at_most: return range.upper <= atom.value;
    case Comparison::equal: return range == Range{atom.value, atom.value};
    default: return !range.contains(atom.value);
  }
}

void ImpliedRanges::forbid(std::span<const Atom> conditions) {
  const auto is_open = [&](Atom atom) { return !entails(atom); };
  const auto open = std::ranges::find_if(conditions, is_open);
  if (open == conditions.end()) {
    fail();
  } else if (std::none_of(open + 1, conditions.end(), is_open)) {
    require(~*open);
  }
}

void ImpliedRanges::fail() {
  if (!std::exchange(has_failed_, true)) steps_.push_back({std::nullopt, current_});
}

void ImpliedRanges::enqueue(const Rule& rule) {
  const auto place = static_cast<std::size_t>(&rule - rules_.data());
  const auto is_wide = [&](VarId var) { return (*this)[var].reach() > 1; };
  if (is_queued_[place]) return;
  if (is_supposing_ && rule.reads.size() > longest_rule_in_cases && std::ranges::any_of(rule.reads, is_wide)) return;
  is_queued_[place] = true;
  queue_.push_back(&rule);
}

void ImpliedRanges::settle() {
  for (int visits = 0; !queue_.empty(); queue_.pop_front()) {
    const Rule& rule = *queue_.front();
    is_queued_[static_cast<std::size_t>(&rule - rules_.data())] = false;
    effort_left_ -= std::ssize(rule.reads);
    current_ = &rule;
    if (!has_failed_ && (!is_supposing_ || ++visits <= most_rules_in_a_case)) rule.narrow(*this);
  }
}

void ImpliedRanges::keep_changes() {
  settle();
  for (const auto& [var, old] : changes_) variables_[var].moves = 0;
  changes_.clear();
}

bool ImpliedRanges::is_refuted(VarId var, Range supposed) {
  is_supposing_ = true;
  const auto before = std::ssize(steps_);
  narrow(var, supposed);
  steps_.erase(steps_.begin() + before, steps_.end());
  settle();
  if (has_failed_) last_refutation_.assign(steps_.begin() + before, steps_.end());
  steps_.erase(steps_.begin() + before, steps_.end());
  for (; !changes_.empty(); changes_.pop_back()) {
    variables_[changes_.back().first].range = changes_.back().second;
    variables_[changes_.back().first].moves = 0;
  }
  is_supposing_ = false;
  return std::exchange(has_failed_, false);
}

/// Seeks an upper bound of the variable times `sign`, by doubling and then halving.
bool ImpliedRanges::close_by_cases(VarId var, int sign) {
  const auto oriented = [&](Range range) { return sign > 0 ? range : -range; };
  const auto is_bound = [&](Wide number) { return is_refuted(var, oriented({.lower = number + 1})); };
  const Range known = oriented((*this)[var]);
  Wide bound = limits::magnitude - 1;
  if (known.upper != infinity || effort_left_ < 0 || !is_bound(bound)) return false;
  Wide least = known.lower != -infinity ? known.lower : 0;
  for (Wide step = 1; least < bound; step = std::min(2 * step, bound - least)) {
    const Wide guess = least + step / 2;
    is_bound(guess) ? bound = guess : least = guess + 1;
  }
  narrow(var, oriented({.upper = bound}));
  steps_.back().cases = std::move(last_refutation_);
  keep_changes();
  return true;
}

}  // namespace putlog::flatzinc
