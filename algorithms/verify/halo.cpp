#include "lockstep/algorithms/verify/halo.hpp"

#include <deque>

namespace lockstep::detail {
namespace {

/// It bounds how far one answer can overshoot the limit.
constexpr std::size_t vertices_a_request = std::size_t{1} << 14;

class HaloFetch {
 public:
  HaloFetch(const Shard& spanner, const std::unordered_map<VertexId, double>& radii,
            bool has_lengths)
      : spanner_(spanner), has_lengths_(has_lengths) {
    for (const auto& [vertex, radius] : radii) reach(vertex, radius);
  }

  bool wants_more() const { return !wanted_.empty(); }
  /// An edge between two fetched vertices comes twice.
  std::uint64_t edge_count() const { return edges_.size() / 2; }
  void give_up() { wanted_.clear(); }

  /// Collective.
  void fetch_some() {
    const Communicator& ranks = spanner_.ranks();
    std::vector<ByteWriter> requests(ranks.size());
    for (std::size_t count = 0; count < vertices_a_request && wants_more();
         ++count, wanted_.pop_front()) {
      requests[spanner_.partition().owner(wanted_.front())].number(wanted_.front());
    }
    std::vector<Bytes> parts = ranks.all_to_all(take_all(requests));
    for (Bytes& part : parts) part = answer(part);
    for (const Bytes& part : ranks.all_to_all(std::move(parts))) {
      for (ByteReader reader(part); !reader.done();) take(reader);
    }
    while (!grown_.empty()) {
      spread(grown_.front());
      grown_.pop_front();
    }
  }

  Halo finish() && {
    Halo halo;
    for (const auto& [vertex, known] : known_) halo.ids.push_back(vertex);
    known_ = {};
    for (const WeightedEdge& edge : edges_)
      halo.ids.insert(halo.ids.end(), {edge.source, edge.target});
    std::ranges::sort(halo.ids);
    halo.ids.erase(std::unique(halo.ids.begin(), halo.ids.end()), halo.ids.end());
    halo.ids.shrink_to_fit();
    for (WeightedEdge& edge : edges_)
      edge = {halo.place_of(edge.source), halo.place_of(edge.target), edge.weight};
    halo.graph =
        Graph({static_cast<VertexId>(halo.ids.size()), spanner_.shape().directed, has_lengths_},
              std::move(edges_));
    return halo;
  }

 private:
  struct Known {
    double radius = 0;
    /// Its edges, once they have come.
    std::size_t first = 0;
    std::size_t end = 0;
  };

  Bytes answer(ByteView request) const {
    ByteWriter answer;
    ByteWriter of_vertex;
    for (ByteReader reader(request); !reader.done(); of_vertex.clear()) {
      const auto vertex = reader.number<VertexId>();
      spanner_.for_each_edge_at(spanner_.index_of(vertex), [&](const WeightedEdge& edge) {
        const bool is_in = edge.target == vertex;
        of_vertex.number(2 * std::uint64_t{is_in ? edge.source : edge.target} + (is_in ? 1 : 0));
        if (has_lengths_) of_vertex.plain(edge.weight);
      });
      answer.number(vertex).blob(of_vertex);
    }
    return answer.take();
  }

  void take(ByteReader& reader) {
    const auto vertex = reader.number<VertexId>();
    Known& known = known_.at(vertex);
    known.first = edges_.size();
    for (ByteReader of_vertex(reader.blob()); !of_vertex.done();) {
      const std::uint64_t code = of_vertex.number();
      WeightedEdge& edge = edges_.emplace_back(WeightedEdge{
          vertex, static_cast<VertexId>(code / 2), has_lengths_ ? of_vertex.plain<double>() : 1});
      if (code % 2 == 1) std::swap(edge.source, edge.target);
    }
    known.end = edges_.size();
    grown_.push_back(vertex);
  }

  void reach(VertexId vertex, double radius) {
    const auto [entry, is_new] = known_.try_emplace(vertex, Known{radius});
    if (is_new) return wanted_.push_back(vertex);
    if (radius <= entry->second.radius) return;
    entry->second.radius = radius;
    grown_.push_back(vertex);
  }

  void spread(VertexId vertex) {
    const Known known = known_.at(vertex);
    for (std::size_t index = known.first; index < known.end; ++index) {
      const auto [source, target, weight] = edges_[index];
      if (weight <= known.radius) reach(source ^ target ^ vertex, known.radius - weight);
    }
  }

  const Shard& spanner_;
  bool has_lengths_;
  std::unordered_map<VertexId, Known> known_;
  std::vector<WeightedEdge> edges_;
  std::deque<VertexId> wanted_;
  /// Those whose neighbours may now be in reach.
  std::deque<VertexId> grown_;
};

}  // namespace

std::optional<Halo> fetch_halo(const Shard& spanner,
                               const std::unordered_map<VertexId, double>& radii, bool has_lengths,
                               std::uint64_t most_edges) {
  HaloFetch fetch(spanner, radii, has_lengths);
  while (spanner.ranks().max(fetch.wants_more()) != 0) {
    fetch.fetch_some();
    if (fetch.edge_count() > most_edges) fetch.give_up();
  }
  if (fetch.edge_count() > most_edges) return std::nullopt;
  return std::move(fetch).finish();
}

}  // namespace lockstep::detail
