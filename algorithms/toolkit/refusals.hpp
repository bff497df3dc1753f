// g++ 12 destroys the members of a struct twice if it is made in the expression of a co_await. So
// the toolkit takes no unnamed struct that has a string or a container.
#pragma once

#include <type_traits>

namespace lockstep::detail {

template <class... Arguments>
concept HasUnnamedStruct =
    ((std::is_aggregate_v<Arguments> && !std::is_trivially_destructible_v<Arguments>) || ...);

}  // namespace lockstep::detail

namespace lockstep::toolkit {

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void ball(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void compute(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void gather(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void solve_at_centre(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void tree_broadcast(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void tree_fold(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void tree_max(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void tree_min(Arguments&&...) = delete;  // Put the struct in a variable first.

template <class... Arguments>
requires detail::HasUnnamedStruct<Arguments...>
void tree_sum(Arguments&&...) = delete;  // Put the struct in a variable first.

}  // namespace lockstep::toolkit
