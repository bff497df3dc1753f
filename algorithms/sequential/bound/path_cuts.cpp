#include "lockstep/algorithms/sequential/bound/path_cuts.hpp"

namespace lockstep::detail {
namespace {

constexpr float least_shortfall = 0.02F;
/// Noise on x, so that one round's cuts differ from the last's.
constexpr double x_noise = 0.1;
constexpr std::uint64_t sorting_steps = 24;

}  // namespace

PathCutter::PathCutter(const SpannerRequest& request, bool directed, std::span<const float> x)
    : request_(request), directed_(directed), x_(x), random_(RandomStream(1, "path-cuts")) {}

void PathCutter::order_links(std::span<const Element> faults, Last last) {
  const auto has_failed = [&](Element element) {
    return std::ranges::find(faults, element) != faults.end();
  };
  order_.clear();
  for (std::uint32_t index = 0; index < detours_->links.size(); ++index) {
    const Detours::Link& link = detours_->links[index];
    if (request_.fault_kind == FaultKind::edge ? has_failed(link.edge)
                                               : has_failed(detours_->vertices[link.from]) ||
                                                     has_failed(detours_->vertices[link.to])) {
      continue;
    }
    const std::uint32_t end = last == Last::at_source ? 0 : 1;
    const bool waits = last != Last::none && (link.from == end || link.to == end);
    const double key = (waits ? 2 : 0) + 1.0 - x_[link.edge] + x_noise * random_.uniform();
    order_.push_back(static_cast<std::uint64_t>(key * 0x1p28) << 32 | index);
  }
  std::ranges::sort(order_);
  steps_ += sorting_steps * (order_.size() + 4);
}

bool PathCutter::completes_path(const Detours::Link& link) const {
  const auto is_short = [&](std::uint32_t from, std::uint32_t to) {
    const double before = distances_[forward][from];
    const double after = distances_[backward][to];
    return before != Ball::unreached && after != Ball::unreached &&
           before + link.length + after <= detours_->limit;
  };
  return is_short(link.from, link.to) || (!directed_ && is_short(link.to, link.from));
}

// Spreads what a newly open link does for the distances in one heading.
void PathCutter::open(std::uint32_t link, Heading heading) {
  std::vector<double>& distances = distances_[heading];
  const auto relax = [&](const Detours::Link& over, std::uint32_t tail) {
    if (directed_ && tail != (heading == forward ? over.from : over.to)) return;
    const std::uint32_t head = over.from ^ over.to ^ tail;
    const double distance = distances[tail] + over.length;
    if (distance >= distances[head] || distance > detours_->limit) return;
    distances[head] = distance;
    queue_.push_back(head);
  };
  queue_.clear();
  const Detours::Link& opened = detours_->links[link];
  relax(opened, opened.from);
  relax(opened, opened.to);
  for (std::size_t next = 0; next < queue_.size();) {
    const std::uint32_t tail = queue_[next++];
    steps_ += 4 + 2 * detours_->links_at(tail).size();
    for (const std::uint32_t other : detours_->links_at(tail)) {
      if (is_open_[other] != 0) relax(detours_->links[other], tail);
    }
  }
}

// A fault lowers the need by one, which is worth it if it takes more than that from the cut.
void PathCutter::fail_heaviest(float absence, std::uint32_t& need) {
  if (request_.fault_kind == FaultKind::edge) {
    need -= static_cast<std::uint32_t>(
        std::erase_if(cut_, [&, left = need](const Detours::Link& link) mutable {
          if (left == 1 || x_[link.edge] < absence) return false;
          --left;
          return true;
        }));
    return;
  }
  for (; need > 1; --need) {
    cut_at_.assign(detours_->vertices.size(), 0);
    for (const Detours::Link& link : cut_) {
      cut_at_[link.from] += x_[link.edge];
      cut_at_[link.to] += x_[link.edge];
    }
    cut_at_[0] = cut_at_[1] = 0;
    steps_ += cut_.size() + cut_at_.size();
    const auto heaviest =
        static_cast<std::uint32_t>(std::ranges::max_element(cut_at_) - cut_at_.begin());
    if (cut_at_[heaviest] < absence) return;
    std::erase_if(cut_, [&](const Detours::Link& link) {
      return link.from == heaviest || link.to == heaviest;
    });
  }
}

std::optional<PathCut> PathCutter::violated(const Detours& detours, std::span<const Element> faults,
                                            Last last) {
  const float absence = 1 - x_[detours.demand];
  if (absence <= least_shortfall) return std::nullopt;
  detours_ = &detours;
  order_links(faults, last);
  is_open_.assign(detours.links.size(), 0);
  for (const Heading heading : {forward, backward}) {
    distances_[heading].assign(detours.vertices.size(), Ball::unreached);
    distances_[heading][heading] = 0;
  }
  PathCut cut{{}, static_cast<std::uint32_t>(request_.faults + 1 - faults.size())};
  cut_.clear();
  float weight = 0;
  for (const std::uint64_t entry : order_) {
    const auto index = static_cast<std::uint32_t>(entry);
    const Detours::Link& link = detours.links[index];
    if (completes_path(link)) {
      cut_.push_back(link);
      weight += x_[link.edge];
      if (cut.need == 1 && weight >= absence) return std::nullopt;
      continue;
    }
    is_open_[index] = 1;
    open(index, forward);
    open(index, backward);
  }
  // No vertex fault takes an edge that runs beside the demand.
  const auto is_parallel = [](const Detours::Link& link) { return link.from + link.to == 1; };
  if (request_.fault_kind == FaultKind::vertex && std::ranges::any_of(cut_, is_parallel))
    cut.need = 1;
  fail_heaviest(absence, cut.need);
  float shortfall = static_cast<float>(cut.need) * absence;
  for (const Detours::Link& link : cut_) {
    cut.edges.push_back(link.edge);
    shortfall -= x_[link.edge];
  }
  return shortfall > least_shortfall ? std::optional(std::move(cut)) : std::nullopt;
}

}  // namespace lockstep::detail
