#pragma once

#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/algorithms/toolkit/cluster_tree.hpp"

namespace lockstep::detail {

/// A centre's work, from its members' records to the job's input, and from its result to replies.
class Petition {
 public:
  Petition(const Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
           const Bundle& records);

  /// A lone member has no edge inside, and nothing to be told.
  bool needs_job() const { return positions_.size() > 1; }
  const Bytes& job_input() const { return input_; }
  /// In the order in which the records came. `result` is empty if there was no job.
  Bytes replies(ByteView result, Bytes& remark) const;

 private:
  Bytes input_;
  /// Of the members' records, in ID order.
  std::vector<std::uint32_t> positions_;
};

/// For each of Neighbourhood::edges, `between_clusters` or, for now, 0.
std::vector<std::uint32_t> blank_values(const Neighbourhood& neighbourhood,
                                        const std::vector<bool>& same_cluster);
void fill_values(std::vector<std::uint32_t>& values, ByteView reply);

/// Has the report draw them, if the task gives them a name.
void show_values(const Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                 std::span<const std::uint32_t> values);
/// Of the messages in which they are scattered.
std::string layout_of_values(const ClusterTask& task);

inline void begin_cluster_phase(const Node& node, const ClusterTask& task, std::string_view step) {
  node.begin_phase(task.phase.empty() ? step : task.phase);
}

}  // namespace lockstep::detail
