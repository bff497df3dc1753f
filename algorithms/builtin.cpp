#include "lockstep/algorithms/builtin.hpp"

namespace lockstep {

Registry builtin_algorithms() {
  Registry registry;
  registry.add(detail::auto_algorithm());
  registry.add(detail::ft2_distributed_algorithm());
  registry.add(detail::ft2_central_algorithm());
  registry.add(detail::ft2_lll_algorithm());
  registry.add(detail::censor_hillel_dory_algorithm());
  registry.add(detail::derbel_algorithm());
  registry.add(detail::baswana_sen_algorithm());
  registry.add(detail::elkin_neiman_algorithm());
  registry.add(detail::ft_conversion_algorithm());
  registry.add(detail::chechik_algorithm());
  registry.add(detail::greedy_algorithm());
  registry.add(detail::ft_greedy_algorithm());
  registry.add(detail::ft_local_greedy_algorithm());
  registry.add(detail::integrality_gap_algorithm());
  registry.add(detail::padded_decomposition_algorithm());
  registry.add(detail::miller_peng_xu_algorithm());
  registry.add(detail::bfs_algorithm());
  registry.add(detail::flood_algorithm());
  registry.add(detail::luby_mis_algorithm());
  registry.add(detail::maximal_matching_algorithm());
  registry.add(detail::linial_colouring_algorithm());
  registry.add(detail::cole_vishkin_algorithm());
  registry.add(detail::delta_colouring_algorithm());
  registry.add(detail::ghaffari_mis_algorithm());
  registry.add(detail::mst_algorithm());
  registry.add(detail::dominating_set_algorithm());
  registry.add(detail::exchange_algorithm());
  registry.built_in_ = registry.names();
  return registry;
}

}  // namespace lockstep
