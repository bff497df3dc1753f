// On a dense graph most demands are served with room to spare, and a search need not watch them. A
// demand is watched from the first look at which it is near its limit.
#pragma once

#include "lockstep/algorithms/sequential/plan/draft.hpp"

namespace lockstep::detail {

class Lookout {
 public:
  /// `usual` is a design of about the size that is expected.
  Lookout(const Survey& survey, const EdgeSet& usual);

  bool watches_all() const { return watches_all_; }
  bool watches(DemandIndex demand) const { return is_watched_[demand]; }

  /// Begins a look at every demand, during which the draft may only gain links.
  void begin_look();
  /// If it is not watched afterwards, it is served once all the watched ones are.
  void look_at(DemandIndex demand, Draft& draft);

 private:
  double comfortable_share() const;

  const Survey& survey_;
  const Brief& brief_;
  bool watches_all_;
  std::vector<bool> is_watched_;
  std::unique_ptr<Fans> fans_;
};

}  // namespace lockstep::detail
