#include "lockstep/algorithms/clusters/cluster_tree.hpp"

#include <algorithm>

namespace lockstep {
namespace {

ByteView take_blobs(ByteReader& reader, std::uint64_t count) {
  const ByteView start = reader.rest();
  for (; count > 0; --count) reader.blob();
  return start.first(start.size() - reader.rest().size());
}

}  // namespace

ClusterTree::ClusterTree(const Membership& membership, const Decomposition& decomposition)
    : membership_(membership), max_radius_(decomposition.max_radius) {}

const Membership::Token* ClusterTree::token_with(std::uint32_t hops_left) const {
  const auto found =
      std::ranges::find(membership_.tokens, hops_left, &Membership::Token::hops_left);
  return found == membership_.tokens.end() ? nullptr : &*found;
}

Protocol<Bundle> ClusterTree::gather(Node& node, ByteView record) {
  const Round start = node.round();
  const std::uint32_t own_turn = membership_.tokens.front().hops_left;
  node.describe_messages("count:number ... record:record");
  Bundle at_centre;
  while (true) {
    const auto hops_left = static_cast<std::uint32_t>(node.round() - start);
    Bundle bundle;
    if (hops_left == own_turn) {
      bundle.count = 1;
      bundle.blobs.blob(record);
    }
    // At the start the inbox still holds the round before.
    for (const Message message : node.inbox()) {
      if (hops_left == 0) break;
      ByteReader reader = message.reader();
      branches_.push_back({hops_left, message.port(), reader.number()});
      bundle.count += branches_.back().records;
      bundle.blobs.raw(reader.rest());
    }
    if (bundle.count > 0) {
      if (const auto parent = token_with(hops_left)->parent) {
        node.send(*parent, ByteWriter().number(bundle.count).raw(bundle.blobs));
      } else {
        at_centre = std::move(bundle);
      }
    }
    if (hops_left == max_radius_) co_return at_centre;
    bundle = Bundle();
    co_await next_message(node, start + (hops_left < own_turn ? own_turn : max_radius_));
  }
}

Protocol<Bytes> ClusterTree::scatter(Node& node, Bytes replies) const {
  node.describe_messages("... values:packed");
  return descend(node, std::move(replies), true);
}

Protocol<Bytes> ClusterTree::spread(Node& node, Bytes content) const {
  return descend(node, std::move(content), false);
}

Protocol<Bytes> ClusterTree::descend(Node& node, Bytes from_centre, bool split) const {
  const Round end = node.round() + max_radius_;
  const auto own_token = std::ranges::find_if(
      membership_.tokens, [](const Membership::Token& token) { return !token.parent; });
  const Round centre_turn = from_centre.empty() ? end + 1 : end - own_token->hops_left;
  Bytes own_part;
  while (true) {
    const auto hops_left = static_cast<std::uint32_t>(end - node.round());
    std::optional<ByteView> arrived;
    if (node.round() == centre_turn) {
      arrived = from_centre;
    } else if (hops_left != max_radius_ && !node.inbox().empty()) {
      arrived = (*node.inbox().begin()).bytes();
    }
    if (arrived) {
      ByteReader reader(*arrived);
      if (hops_left == membership_.tokens.front().hops_left) {
        own_part = copy_of(split ? reader.blob() : *arrived);
      }
      for (const Branch& branch : branches_) {
        if (branch.hops_left != hops_left) continue;
        node.send(branch.child, split ? take_blobs(reader, branch.records) : *arrived);
      }
    }
    if (hops_left == 0) co_return own_part;
    co_await next_message(node, node.round() < centre_turn ? std::min(centre_turn, end) : end);
  }
}

}  // namespace lockstep
