// A MiniZinc model as the pieces of its constraint items, any of which can be left out. See cutter.hpp.
#pragma once

#include "app/jobs/explain/cutter.hpp"

namespace putlog {

/// One turn of an item's loops, or one of its conjuncts, as a user knows it.
struct Piece {
  ItemId item;
  Item site;  // Its name has its text filled in.
  bool is_whole_item = true;
  std::vector<std::string> loop_values = {};  // "day = 3".
  std::vector<std::string> data = {};         // "need[3, Early] = 2".
};

/// The array that says which pieces a solution of `Pieces::relaxed` leaves out.
inline constexpr std::string_view dropped_array = "putlog_dropped";

/// Throws an InputError wherever MiniZinc refuses the rewritten model.
class Pieces {
 public:
  /// The items must outlive it.
  Pieces(const Items& items, const Poll& poll);

  const Outline& outline() const { return outline_; }
  const IdVector<GroupId, Piece>& all() const { return pieces_; }
  Groups ids() const;

  /// The model with these pieces alone, which are sorted.
  ModelFiles files_with(std::span<const GroupId> kept, std::vector<Outline::Edit> edits = {}) const;
  /// A guess, as `Items::traced` is.
  Grouped traced(const Poll& poll) const;
  /// The model of leaving out the fewest pieces, of those that may go.
  ModelFiles relaxed(const IdVector<GroupId, bool>& may_go) const;
  /// "x[1,4]" becomes "x[Ada, 4]".
  std::string with_enums(const std::string& variable) const;

 private:
  ModelFiles rewritten(Cutter::Wrap wrap, const std::string& further, std::vector<Outline::Edit> edits = {},
                       const std::span<const GroupId>* shown = nullptr) const;
  void read_trace(std::string_view trace, const IdVector<SiteId, Site>& sites);
  std::string index_of_keys(std::span<const GroupId> pieces) const;

  const Items& items_;
  Outline outline_;
  IdVector<GroupId, Piece> pieces_;
  IdVector<GroupId, std::string> keys_;
  std::map<std::tuple<std::string, std::size_t, std::string>, std::string> labels_;  // By array, dimension and number.
  ScratchFolder folder_;
};

}  // namespace putlog
