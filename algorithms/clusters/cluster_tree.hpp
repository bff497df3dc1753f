// Gather to a cluster's centre and scatter back, hop by hop along the tokens' paths.
//
// A node holds at most one token for each number of hops left, so time alone says which cluster a
// message is for: it goes up in the round that equals its token's hops left, and down in the mirror
// image of that. Everything that shares a hop travels as one message.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/clusters/decomposition.hpp"

namespace lockstep {

/// Some vertices' records or replies, each as a blob.
struct Bundle {
  std::uint64_t count = 0;
  ByteWriter blobs;
};

/// Each of its protocols takes `max_radius` rounds. `gather` must come first.
class ClusterTree {
 public:
  ClusterTree(const Membership& membership, const Decomposition& decomposition);

  /// The members' records if this node is a centre, and an empty bundle if not.
  Protocol<Bundle> gather(Node& node, ByteView record);

  /// A centre passes one reply for each record, in the same order. Returns this node's reply.
  Protocol<Bytes> scatter(Node& node, Bytes replies) const;

  /// Brings what a centre passes to all its members.
  Protocol<Bytes> spread(Node& node, Bytes content) const;

 private:
  struct Branch {
    std::uint32_t hops_left;
    Port child;
    std::uint64_t records;
  };

  const Membership::Token* token_with(std::uint32_t hops_left) const;
  Protocol<Bytes> descend(Node& node, Bytes from_centre, bool split) const;

  const Membership& membership_;
  std::uint32_t max_radius_;
  /// In the order of arrival, which is that of their records in a bundle.
  std::vector<Branch> branches_;
};

}  // namespace lockstep
