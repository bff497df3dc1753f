// What a request means for the clusters that work on it, and how it reaches their centres.
#pragma once

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"

namespace lockstep {

/// Few, wide clusters, of radius O(stretch log n), for work whose quality suffers at every
/// boundary and whose validity does not depend on padding.
Decomposition wide_decomposition(const GraphShape& shape, const SpannerRequest& request);

/// The most hops of a path that local checks count on: the stretch with unit lengths, and log n
/// times that with real ones.
std::uint32_t hop_limit(const GraphShape& shape, const SpannerRequest& request);

namespace detail {

void write_request(const SpannerRequest& request, ByteWriter& writer);
SpannerRequest read_request(ByteReader& reader);
/// The same with the meaning of the weights and the objective.
void write_whole_request(const SpannerRequest& request, ByteWriter& writer);
SpannerRequest read_whole_request(ByteReader& reader);

}  // namespace detail
}  // namespace lockstep
