#pragma once

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep {

/// Everything that Lockstep ships. A program may add its own to the result.
Registry builtin_algorithms();

}  // namespace lockstep

// Each is defined in the file that holds its algorithm.
namespace lockstep::detail {

Algorithm auto_algorithm();
Algorithm baswana_sen_algorithm();
Algorithm bfs_algorithm();
Algorithm censor_hillel_dory_algorithm();
Algorithm chechik_algorithm();
Algorithm cole_vishkin_algorithm();
Algorithm delta_colouring_algorithm();
Algorithm derbel_algorithm();
Algorithm dominating_set_algorithm();
Algorithm elkin_neiman_algorithm();
Algorithm exchange_algorithm();
Algorithm flood_algorithm();
Algorithm ft2_central_algorithm();
Algorithm ft2_distributed_algorithm();
Algorithm ft2_lll_algorithm();
Algorithm ft_conversion_algorithm();
Algorithm ft_greedy_algorithm();
Algorithm ft_local_greedy_algorithm();
Algorithm ghaffari_mis_algorithm();
Algorithm greedy_algorithm();
Algorithm integrality_gap_algorithm();
Algorithm linial_colouring_algorithm();
Algorithm luby_mis_algorithm();
Algorithm maximal_matching_algorithm();
Algorithm miller_peng_xu_algorithm();
Algorithm mst_algorithm();
Algorithm padded_decomposition_algorithm();

}  // namespace lockstep::detail
