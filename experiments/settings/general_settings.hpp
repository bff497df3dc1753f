// The settings that every run has, whatever its algorithm.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/graph/io/source.hpp"
#include "lockstep/sim/shard/partition.hpp"

namespace lockstep::experiments {

/// Where the graph comes from, and how it is read.
std::vector<SettingSpec> graph_settings();
/// The seed, the model's limits, and how the work is shared out.
std::vector<SettingSpec> execution_settings();
/// Which parts of a file are taken, what nodes are told, and what fails in the network.
std::vector<SettingSpec> column_settings();
std::vector<SettingSpec> knowledge_settings();
std::vector<SettingSpec> fault_settings();

/// All of those, and `algorithm`. No algorithm may have a setting of its own under their names.
const std::vector<SettingSpec>& general_settings();

/// For a command that runs no algorithm: the graph's settings, `partition`, and the named ones of
/// the execution's.
std::vector<SettingSpec> loading_settings(const std::vector<std::string_view>& of_execution = {});

/// Throws InputError if no graph is given.
GraphSource graph_source(const Settings& settings);
PartitionMethod partition_method(const Settings& settings);

namespace detail {

bool is_general(std::string_view name);

}  // namespace detail

}  // namespace lockstep::experiments
