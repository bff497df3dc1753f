#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace lockstep {
namespace {

/// No path is longer than n - 1, so no radius need be.
std::uint32_t at_most_diameter(double hops, VertexId vertices) {
  return static_cast<std::uint32_t>(std::min<double>(hops, std::max<VertexId>(vertices, 2) - 1));
}

double log2_vertices(const GraphShape& shape) {
  return std::bit_width(std::max<VertexId>(shape.vertices, 2) - 1);
}

}  // namespace

Decomposition wide_decomposition(const GraphShape& shape, const SpannerRequest& request) {
  const double least = std::max(2 * std::floor(request.stretch) * log2_vertices(shape),
                                4.0 * hop_limit(shape, request));
  return {2 / least, at_most_diameter(least, shape.vertices),
          at_most_diameter(2 * least, shape.vertices), true};
}

std::uint32_t hop_limit(const GraphShape& shape, const SpannerRequest& request) {
  const bool unit_lengths = !request.has_lengths(shape);
  return at_most_diameter(std::floor(request.stretch) * (unit_lengths ? 1 : log2_vertices(shape)),
                          std::max<VertexId>(shape.vertices, 3));
}

namespace detail {

void write_request(const SpannerRequest& request, ByteWriter& writer) {
  writer.plain(request.stretch).number(request.faults).plain(request.fault_kind);
}

SpannerRequest read_request(ByteReader& reader) {
  SpannerRequest request{reader.plain<double>(), reader.number<std::uint32_t>(),
                         reader.plain<FaultKind>()};
  // The jobs that count lengths at stretch 2 are told so apart.
  if (request.stretch == 2) request.weights_are = SpannerRequest::Weights::costs;
  return request;
}

void write_whole_request(const SpannerRequest& request, ByteWriter& writer) {
  write_request(request, writer);
  writer.plain(request.weights_are).plain(request.minimise);
}

SpannerRequest read_whole_request(ByteReader& reader) {
  SpannerRequest request = read_request(reader);
  request.weights_are = reader.plain<SpannerRequest::Weights>();
  request.minimise = reader.plain<SpannerRequest::Objective>();
  return request;
}

}  // namespace detail
}  // namespace lockstep
