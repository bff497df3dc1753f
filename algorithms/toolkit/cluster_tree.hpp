// Gather to a cluster's centre and scatter back, hop by hop along the tokens' paths.
//
// A node holds at most one token for each number of hops left, so time alone says which cluster a
// message is for: it goes up in the round that equals its token's hops left, and down in the mirror
// image of that. Everything that shares a hop travels as one message.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "lockstep/algorithms/toolkit/decomposition.hpp"

namespace lockstep::detail {

/// Some vertices' records or replies, each as a blob.
struct Bundle {
  std::uint64_t count = 0;
  ByteWriter blobs;
};

/// Joins two encoded values into one.
using CombineBytes = std::function<Bytes(ByteView, ByteView)>;

/// A record begins with its member's ID.
struct ArrivedRecord {
  VertexId member;
  /// Among the bundle's records.
  std::uint32_t position;
  ByteView record;
};
/// In ID order. They refer to the bundle.
std::vector<ArrivedRecord> records_by_member(const Bundle& records);

/// The steps of a ClusterTree at a node with these tokens, each at the time for `hops_left`.
class TreeRoutes {
 public:
  using Tokens = std::span<const Membership::Token>;

  /// Passes on what has come, and `record` if it is this node's turn. A centre gets it back.
  Bundle climb(Node& node, Tokens tokens, std::uint32_t hops_left, ByteView record);
  /// Passes on each child's part of `content`, or all of it. Returns this node's, which is there
  /// when the hops left are those of its first token: at `own_turn`.
  std::optional<ByteView> descend(Node& node, std::uint32_t own_turn, std::uint32_t hops_left,
                                  ByteView content, bool split) const;

  /// What comes down with so many hops left is to go on whole through this port.
  void add_branch(std::uint32_t hops_left, Port child) {
    branches_.push_back({hops_left, child, 0});
  }

  /// A node that is a centre sends its replies with so many hops left.
  static std::uint32_t own_radius(Tokens tokens);

 private:
  struct Branch {
    std::uint32_t hops_left;
    Port child;
    std::uint32_t records;
  };
  /// In the order of arrival, which is that of their records in a bundle.
  std::vector<Branch> branches_;
};

inline constexpr std::string_view gather_layout = "count:number ... record:record";
inline constexpr std::string_view scatter_layout = "... values:packed";

/// Each of its protocols takes `max_radius` rounds. Those that go down follow the `routes`, which
/// one that goes up leaves behind.
class ClusterTree {
 public:
  ClusterTree(const Membership& membership, const Decomposition& decomposition);

  /// The members' records if this node is a centre, and an empty bundle if not.
  Protocol<Bundle> gather(Node& node, ByteView record);

  /// A centre gets its members' values, which were joined on their way.
  Protocol<std::optional<Bytes>> fold(Node& node, Bytes value, const CombineBytes& combine);

  /// A centre passes one reply for each record, in the same order. Returns this node's reply.
  Protocol<Bytes> scatter(Node& node, Bytes replies,
                          std::string_view layout = scatter_layout) const;

  /// Brings what a centre passes to all its members.
  Protocol<Bytes> spread(Node& node, std::optional<Bytes> content) const;

  TreeRoutes routes;

 private:
  Protocol<Bytes> descend(Node& node, std::optional<Bytes> from_centre, bool split) const;

  const Membership& membership_;
  std::uint32_t max_radius_;
};

}  // namespace lockstep::detail
