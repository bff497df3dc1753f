// The calls that reach MPI. Collectives built on them are in collectives.cpp.
#include <algorithm>
#include <array>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/operations.hpp>
#include <cstdlib>
#include <thread>

#include "lockstep/sim/transport/communicator.hpp"
#include "lockstep/sim/transport/launcher.hpp"
#include "lockstep/support/machine.hpp"
#include "lockstep/support/narrow.hpp"
#include "lockstep/support/parallel_for.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep {

namespace mpi = boost::mpi;

struct detail::MpiGroup {
  mpi::communicator ranks;
};

namespace {

constexpr int payload_tag = 1;
constexpr double failure_patience_s = 3;

int live_sessions = 0;
bool owns_mpi = false;
std::uint64_t moved_bytes = 0;

void start_mpi() {
  int granted = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
  owns_mpi = true;
  // A rank that exits inside a session has left the others, and would wait here for them forever.
  std::atexit([] {
    if (live_sessions == 0 && !mpi::environment::finalized()) MPI_Finalize();
  });
}

/// Collective: the affinity masks of the ranks on this rank's host.
std::vector<detail::CpuSet> masks_on_host(const detail::CpuSet& own) {
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &handle);
  const mpi::communicator host(handle, mpi::comm_take_ownership);
  std::vector<detail::CpuSet> masks(host.size(), own);
  for (int rank = 0; rank < host.size(); ++rank) {
    std::uint64_t cpus = own.size();
    mpi::broadcast(host, cpus, rank);
    masks[rank].resize(cpus);
    mpi::broadcast(host, masks[rank].data(), narrow<int>(cpus), rank);
  }
  return masks;
}

/// A piece shorter than `piece_size`, possibly empty, ends the payload.
template <class Byte, class Move>
void for_each_piece(std::span<Byte> payload, std::size_t piece_size, Move move) {
  moved_bytes += payload.size();
  for (std::size_t start = 0; start <= payload.size(); start += piece_size)
    move(payload.subspan(start, std::min(piece_size, payload.size() - start)));
}

void start_sending(MPI_Comm ranks, int to, ByteView bytes, std::size_t piece_size,
                   std::vector<MPI_Request>& requests) {
  for_each_piece(bytes, piece_size, [&](ByteView piece) {
    MPI_Isend(piece.data(), narrow<int>(piece.size()), MPI_BYTE, to, payload_tag, ranks,
              &requests.emplace_back());
  });
}

/// Reuses the memory of `bytes`.
void receive_into(MPI_Comm ranks, int from, std::size_t piece_size, Bytes& bytes) {
  for (std::size_t start = 0;; start += piece_size) {
    MPI_Message piece = MPI_MESSAGE_NULL;
    MPI_Status status;
    int size = 0;
    MPI_Mprobe(from, payload_tag, ranks, &piece, &status);
    MPI_Get_count(&status, MPI_BYTE, &size);
    bytes.resize(start + size);
    moved_bytes += size;
    MPI_Mrecv(bytes.data() + start, size, MPI_BYTE, &piece, MPI_STATUS_IGNORE);
    if (static_cast<std::size_t>(size) < piece_size) return;
  }
}

void wait_for(std::vector<MPI_Request>& requests) {
  MPI_Waitall(narrow<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

std::shared_ptr<const detail::MpiGroup> copy_of_world() {
  return std::make_shared<detail::MpiGroup>(
      detail::MpiGroup{mpi::communicator(MPI_COMM_WORLD, mpi::comm_duplicate)});
}

}  // namespace

std::uint64_t Communicator::bytes_moved() { return moved_bytes; }

void Communicator::sum(std::span<std::uint64_t> values) const {
  if (size_ == 1 || values.empty()) return;
  mpi::all_reduce(group_->ranks, mpi::inplace(values.data()), narrow<int>(values.size()),
                  std::plus<std::uint64_t>());
}

void Communicator::max(std::span<std::uint64_t> values) const {
  if (size_ == 1 || values.empty()) return;
  // Open MPI 4.1 compares unsigned longs as signed. With the top bit flipped, signed order is
  // right.
  const auto flip_top_bits = [&] {
    for (std::uint64_t& value : values) value ^= std::uint64_t{1} << 63;
  };
  flip_top_bits();
  mpi::all_reduce(group_->ranks, mpi::inplace(reinterpret_cast<std::int64_t*>(values.data())),
                  narrow<int>(values.size()), mpi::maximum<std::int64_t>());
  flip_top_bits();
}

Bytes Communicator::broadcast(Bytes bytes, int from) const {
  if (size_ == 1) return bytes;
  std::uint64_t length = bytes.size();
  mpi::broadcast(group_->ranks, length, from);
  bytes.resize(length);
  for (std::size_t start = 0; start < length; start += piece_size_) {
    mpi::broadcast(group_->ranks, reinterpret_cast<char*>(bytes.data() + start),
                   narrow<int>(std::min(piece_size_, length - start)), from);
  }
  return bytes;
}

void Communicator::exchange(std::span<const int> peers, std::span<const ByteView> outgoing,
                            std::span<Bytes> incoming) const {
  if (peers.empty()) return;
  std::vector<MPI_Request> requests;
  for (std::size_t peer = 0; peer < peers.size(); ++peer) {
    start_sending(group_->ranks, peers[peer], outgoing[peer], piece_size_, requests);
  }
  for (std::size_t peer = 0; peer < peers.size(); ++peer) {
    receive_into(group_->ranks, peers[peer], piece_size_, incoming[peer]);
  }
  wait_for(requests);
}

void Communicator::exchange_in_place(std::span<const int> peers, std::span<const ByteView> outgoing,
                                     std::span<const std::span<std::byte>> incoming) const {
  std::vector<MPI_Request> requests;
  for (std::size_t peer = 0; peer < peers.size(); ++peer) {
    for_each_piece(incoming[peer], piece_size_, [&](std::span<std::byte> piece) {
      MPI_Irecv(piece.data(), narrow<int>(piece.size()), MPI_BYTE, peers[peer], payload_tag,
                group_->ranks, &requests.emplace_back());
    });
    start_sending(group_->ranks, peers[peer], outgoing[peer], piece_size_, requests);
  }
  if (!peers.empty()) wait_for(requests);
}

void Communicator::send(int to, ByteView bytes) const {
  std::vector<MPI_Request> requests;
  start_sending(group_->ranks, to, bytes, piece_size_, requests);
  wait_for(requests);
}

Bytes Communicator::receive(int from) const {
  Bytes bytes;
  receive_into(group_->ranks, from, piece_size_, bytes);
  return bytes;
}

std::optional<int> Communicator::waiting_sender() const {
  if (size_ == 1) return std::nullopt;
  const auto status = group_->ranks.iprobe(mpi::any_source, payload_tag);
  return status ? std::optional(status->source()) : std::nullopt;
}

Communicator Communicator::split(int group) const {
  if (size_ == 1) return *this;
  Communicator part = *this;
  part.group_ = std::make_shared<detail::MpiGroup>(detail::MpiGroup{group_->ranks.split(group)});
  part.rank_ = part.group_->ranks.rank();
  part.size_ = part.group_->ranks.size();
  part.ranks_on_host_ = std::min(ranks_on_host_, narrow<unsigned>(part.size_));
  return part;
}

bool Communicator::all_failed() const {
  if (size_ == 1) return true;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(group_->ranks, &barrier);
  int complete = 0;
  for (const detail::Stopwatch clock; complete == 0 && clock.seconds() < failure_patience_s;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    MPI_Test(&barrier, &complete, MPI_STATUS_IGNORE);
  }
  return complete != 0;
}

MpiSession::MpiSession() {
  if (!mpi::environment::initialized()) {
    const detail::Launch launch = detail::find_launch();
    if (launch.needs_mpi()) start_mpi();
    launch.require_all_seen(launch.needs_mpi() ? mpi::communicator().size() : 1);
    if (!launch.needs_mpi()) return;
  }
  if (mpi::environment::thread_level() < mpi::threading::funneled) detail::forbid_threads();
  ++live_sessions;
  world_.group_ = copy_of_world();
  // A program that started MPI may have asked for error codes, which the calls above ignore.
  MPI_Comm_set_errhandler(world_.group_->ranks, MPI_ERRORS_ARE_FATAL);
  world_.rank_ = world_.group_->ranks.rank();
  world_.size_ = world_.group_->ranks.size();
  const detail::CpuSet own = detail::allowed_cpus();
  const std::vector<detail::CpuSet> masks = masks_on_host(own);
  world_.ranks_on_host_ = narrow<unsigned>(masks.size());
  world_.own_cores_ = detail::share_of_cores(own, masks, detail::cpu_quota());
  failures_ = world_;
  failures_.group_ = copy_of_world();
}

MpiSession::~MpiSession() {
  if (!world_.group_) return;
  // The other ranks may be waiting for this one.
  if (owns_mpi && std::uncaught_exceptions() > 0 && !all_ranks_failed()) abort(EXIT_FAILURE);
  --live_sessions;
}

void MpiSession::abort(int exit_status) {
  if (mpi::environment::initialized()) mpi::environment::abort(exit_status);
  std::_Exit(exit_status);
}

}  // namespace lockstep
