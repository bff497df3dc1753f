#include "lockstep/algorithms/toolkit/cluster_tree.hpp"

#include <algorithm>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

ByteView take_blobs(ByteReader& reader, std::uint64_t count) {
  const ByteView start = reader.rest();
  for (; count > 0; --count) reader.blob();
  return start.first(start.size() - reader.rest().size());
}

/// The way on for what has come up with so many hops left. A centre has none.
std::optional<Port> way_up(TreeRoutes::Tokens tokens, std::uint32_t hops_left) {
  const auto token = std::ranges::find(tokens, hops_left, &Membership::Token::hops_left);
  if (token == tokens.end())
    throw ModelViolation("records came for a centre that this node knows no way to");
  return token->parent;
}

}  // namespace

std::vector<ArrivedRecord> records_by_member(const Bundle& records) {
  std::vector<ArrivedRecord> arrivals;
  arrivals.reserve(records.count);
  for (ByteReader reader(records.blobs); !reader.done();) {
    const ByteView record = reader.blob();
    arrivals.push_back({ByteReader(record).number<VertexId>(),
                        static_cast<std::uint32_t>(arrivals.size()), record});
  }
  std::ranges::sort(arrivals, {}, &ArrivedRecord::member);
  return arrivals;
}

Bundle TreeRoutes::climb(Node& node, Tokens tokens, std::uint32_t hops_left, ByteView record) {
  ByteWriter blobs;
  std::uint64_t count = 0;
  if (hops_left == tokens.front().hops_left) {
    count = 1;
    blobs.blob(record);
  }
  // At the start the inbox still holds the round before.
  if (hops_left > 0) {
    for (const Message message : node.inbox()) {
      ByteReader reader = message.reader();
      branches_.push_back({hops_left, message.port(), reader.number<std::uint32_t>()});
      count += branches_.back().records;
      blobs.raw(reader.rest());
    }
  }
  if (count == 0) return {};
  const std::optional<Port> parent = way_up(tokens, hops_left);
  if (!parent) return {count, std::move(blobs)};
  node.send(*parent, ByteWriter().number(count).raw(blobs));
  return {};
}

std::optional<ByteView> TreeRoutes::descend(Node& node, std::uint32_t own_turn,
                                            std::uint32_t hops_left, ByteView content,
                                            bool split) const {
  ByteReader reader(content);
  std::optional<ByteView> own_part;
  if (hops_left == own_turn) own_part = split ? reader.blob() : content;
  for (const Branch& branch : branches_) {
    if (branch.hops_left == hops_left)
      node.send(branch.child, split ? take_blobs(reader, branch.records) : content);
  }
  return own_part;
}

std::uint32_t TreeRoutes::own_radius(Tokens tokens) {
  return std::ranges::find_if(tokens, [](const Membership::Token& token) { return !token.parent; })
      ->hops_left;
}

ClusterTree::ClusterTree(const Membership& membership, const Decomposition& decomposition)
    : membership_(membership), max_radius_(decomposition.max_radius) {}

Protocol<Bundle> ClusterTree::gather(Node& node, ByteView record) {
  const Round start = node.round();
  const std::uint32_t own_turn = membership_.tokens.front().hops_left;
  node.describe_messages(gather_layout);
  Bundle at_centre;
  while (true) {
    const auto hops_left = static_cast<std::uint32_t>(node.round() - start);
    if (Bundle bundle = routes.climb(node, membership_.tokens, hops_left, record); bundle.count > 0)
      at_centre = std::move(bundle);
    if (hops_left == max_radius_) co_return at_centre;
    co_await next_message(node, start + (hops_left < own_turn ? own_turn : max_radius_));
  }
}

Protocol<std::optional<Bytes>> ClusterTree::fold(Node& node, Bytes value,
                                                 const CombineBytes& combine) {
  const Round start = node.round();
  const std::uint32_t own_turn = membership_.tokens.front().hops_left;
  std::optional<Bytes> at_centre;
  while (true) {
    const auto hops_left = static_cast<std::uint32_t>(node.round() - start);
    std::optional<Bytes> total;
    if (hops_left == own_turn) total = std::exchange(value, {});
    for (const Message message : node.inbox()) {
      // At the start the inbox still holds the round before.
      if (hops_left == 0) break;
      routes.add_branch(hops_left, message.port());
      total = total ? combine(*total, message.bytes()) : copy_of(message.bytes());
    }
    if (total) {
      if (const std::optional<Port> parent = way_up(membership_.tokens, hops_left)) {
        node.send(*parent, *total);
      } else {
        at_centre = std::move(total);
      }
    }
    if (hops_left == max_radius_) co_return at_centre;
    co_await next_message(node, start + (hops_left < own_turn ? own_turn : max_radius_));
  }
}

Protocol<Bytes> ClusterTree::scatter(Node& node, Bytes replies, std::string_view layout) const {
  node.describe_messages(layout);
  return descend(node, replies.empty() ? std::nullopt : std::optional(std::move(replies)), true);
}

Protocol<Bytes> ClusterTree::spread(Node& node, std::optional<Bytes> content) const {
  return descend(node, std::move(content), false);
}

Protocol<Bytes> ClusterTree::descend(Node& node, std::optional<Bytes> from_centre,
                                     bool split) const {
  const Round end = node.round() + max_radius_;
  const Round centre_turn =
      from_centre ? end - TreeRoutes::own_radius(membership_.tokens) : end + 1;
  Bytes own_part;
  while (true) {
    const auto hops_left = static_cast<std::uint32_t>(end - node.round());
    const auto pass_on = [&](ByteView content) {
      if (const auto own =
              routes.descend(node, membership_.tokens.front().hops_left, hops_left, content, split))
        own_part = copy_of(*own);
    };
    if (node.round() == centre_turn) {
      pass_on(std::exchange(from_centre, {}).value());
    } else if (hops_left != max_radius_) {
      const auto token =
          std::ranges::find(membership_.tokens, hops_left, &Membership::Token::hops_left);
      for (const Message message : node.inbox()) {
        // A sender that does not know its children tells all its neighbours.
        if (token != membership_.tokens.end() && token->parent == message.port())
          pass_on(message.bytes());
      }
    }
    if (hops_left == 0) co_return own_part;
    co_await next_message(node, node.round() < centre_turn ? std::min(centre_turn, end) : end);
  }
}

}  // namespace lockstep::detail
