#include "lockstep/algorithms/spanners/check/halo.hpp"

#include <deque>
#include <numeric>

namespace lockstep::detail {
namespace {

/// It bounds how far one answer can overshoot the limit.
constexpr std::size_t vertices_a_request = std::size_t{1} << 14;

/// Within this class a vertex goes by its number in `numbering_`.
class HaloFetch {
 public:
  HaloFetch(const Shard& spanner, HaloCentres centres, bool has_lengths)
      : spanner_(spanner),
        has_lengths_(has_lengths),
        numbering_(std::move(centres.numbering)),
        known_(centres.radii.size()) {
    for (VertexId vertex = 0; vertex < known_.size(); ++vertex)
      reach(vertex, centres.radii[vertex]);
  }

  bool wants_more() const { return !wanted_.empty(); }
  /// An edge between two fetched vertices comes twice.
  std::uint64_t edge_count() const { return far_ends_.size() / 2; }
  void give_up() { wanted_.clear(); }

  /// Collective.
  void fetch_some() {
    const Communicator& ranks = spanner_.ranks();
    std::vector<ByteWriter> requests(ranks.size());
    for (std::size_t count = 0; count < vertices_a_request && wants_more();
         ++count, wanted_.pop_front()) {
      const VertexId id = numbering_.ids()[wanted_.front()];
      requests[spanner_.partition().owner(id)].number(id);
    }
    std::vector<Bytes> parts = ranks.all_to_all(take_all(requests));
    for (Bytes& part : parts) part = answer(part);
    for (const Bytes& part : ranks.all_to_all(std::move(parts))) {
      for (ByteReader reader(part); !reader.done();) take(reader);
    }
    for (; !grown_.empty(); grown_.pop_front()) spread(grown_.front());
  }

  Halo finish() && {
    std::vector<VertexId> in_order(known_.size());
    std::iota(in_order.begin(), in_order.end(), VertexId{0});
    std::ranges::sort(in_order, {},
                      [ids = numbering_.ids()](VertexId vertex) { return ids[vertex]; });
    std::vector<VertexId> places(in_order.size());
    for (VertexId place = 0; place < in_order.size(); ++place) places[in_order[place]] = place;

    // Dealt out by source, the edges are in a Graph's order without a sort.
    std::vector<std::size_t> next(places.size() + 1);
    for_each_edge(in_order, places, [&](const WeightedEdge& edge) { ++next[edge.source + 1]; });
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<WeightedEdge> edges(next.back());
    for_each_edge(in_order, places,
                  [&](const WeightedEdge& edge) { edges[next[edge.source]++] = edge; });
    const GraphShape shape{static_cast<VertexId>(places.size()), spanner_.shape().directed,
                           has_lengths_};
    return {std::move(numbering_), std::move(places), Graph(shape, std::move(edges))};
  }

 private:
  struct Known {
    bool is_wanted() const { return radius >= 0; }

    double radius = -1;
    /// Its edges, once they have come.
    std::size_t first = 0;
    std::size_t end = 0;
  };

  double length(std::size_t edge) const { return has_lengths_ ? lengths_[edge] : 1; }

  /// Each edge once, between places. One whose source was fetched is taken from there.
  template <class Visit>
  void for_each_edge(std::span<const VertexId> in_order, std::span<const VertexId> places,
                     Visit visit) const {
    for (const VertexId vertex : in_order) {
      for (std::size_t edge = known_[vertex].first; edge < known_[vertex].end; ++edge) {
        const VertexId other = far_ends_[edge];
        if (!is_incoming_[edge]) {
          visit(WeightedEdge{places[vertex], places[other], length(edge)});
        } else if (!known_[other].is_wanted()) {
          visit(WeightedEdge{places[other], places[vertex], length(edge)});
        }
      }
    }
  }

  Bytes answer(ByteView request) const {
    ByteWriter answer;
    ByteWriter of_vertex;
    for (ByteReader reader(request); !reader.done(); of_vertex.clear()) {
      const auto id = reader.number<VertexId>();
      spanner_.for_each_edge_at(spanner_.index_of(id), [&](const WeightedEdge& edge) {
        const VertexId other = edge.source == id ? edge.target : edge.source;
        const bool is_incoming = spanner_.shape().directed ? edge.target == id : other < id;
        of_vertex.number(2 * std::uint64_t{other} + (is_incoming ? 1 : 0));
        if (has_lengths_) of_vertex.plain(edge.weight);
      });
      answer.number(id).blob(of_vertex);
    }
    return answer.take();
  }

  void take(ByteReader& reader) {
    const VertexId vertex = numbering_.number_of(reader.number<VertexId>());
    known_[vertex].first = far_ends_.size();
    for (ByteReader of_vertex(reader.blob()); !of_vertex.done();) {
      const std::uint64_t code = of_vertex.number();
      far_ends_.push_back(numbering_.add(static_cast<VertexId>(code / 2)));
      is_incoming_.push_back(code % 2 == 1);
      if (has_lengths_) lengths_.push_back(of_vertex.plain<double>());
    }
    known_[vertex].end = far_ends_.size();
    known_.resize(numbering_.ids().size());
    grown_.push_back(vertex);
  }

  void reach(VertexId vertex, double radius) {
    Known& known = known_[vertex];
    if (radius <= known.radius) return;
    (known.is_wanted() ? grown_ : wanted_).push_back(vertex);
    known.radius = radius;
  }

  void spread(VertexId vertex) {
    const Known known = known_[vertex];
    for (std::size_t edge = known.first; edge < known.end; ++edge) {
      if (length(edge) <= known.radius) reach(far_ends_[edge], known.radius - length(edge));
    }
  }

  const Shard& spanner_;
  bool has_lengths_;
  VertexNumbering numbering_;
  std::vector<Known> known_;
  /// Of the fetched vertices' edges. An undirected one comes in from the end of lower ID.
  std::vector<VertexId> far_ends_;
  std::vector<bool> is_incoming_;
  std::vector<double> lengths_;
  std::deque<VertexId> wanted_;
  /// Those whose neighbours may now be in reach.
  std::deque<VertexId> grown_;
};

}  // namespace

std::optional<Halo> fetch_halo(const Shard& spanner, HaloCentres centres, bool has_lengths,
                               std::uint64_t most_edges) {
  HaloFetch fetch(spanner, std::move(centres), has_lengths);
  while (spanner.ranks().max(fetch.wants_more()) != 0) {
    fetch.fetch_some();
    if (fetch.edge_count() > most_edges) fetch.give_up();
  }
  if (fetch.edge_count() > most_edges) return std::nullopt;
  return std::move(fetch).finish();
}

}  // namespace lockstep::detail
