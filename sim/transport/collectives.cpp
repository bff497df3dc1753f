
#include <algorithm>
#include <exception>
#include <string>

#include "lockstep/sim/transport/communicator.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/machine.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep {
namespace {

enum class ErrorKind : std::uint8_t { input, model, memory, other };

Bytes encode_error(const std::exception_ptr& error) {
  const auto encode = [](ErrorKind kind, std::string_view message) {
    return ByteWriter().plain(kind).text(message).take();
  };
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    return encode(ErrorKind::input, cause.what());
  } catch (const ModelViolation& cause) {
    return encode(ErrorKind::model, cause.what());
  } catch (const std::bad_alloc& cause) {
    return encode(ErrorKind::memory, cause.what());
  } catch (const std::exception& cause) {
    return encode(ErrorKind::other, cause.what());
  } catch (...) {
    return encode(ErrorKind::other, "an exception of unknown type");
  }
}

[[noreturn]] void throw_decoded(ByteView encoded) {
  ByteReader reader(encoded);
  const auto kind = reader.plain<ErrorKind>();
  const std::string message(reader.text());
  if (kind == ErrorKind::input) throw InputError(message);
  if (kind == ErrorKind::model) throw ModelViolation(message);
  if (kind == ErrorKind::memory) throw std::bad_alloc();
  throw std::runtime_error(message);
}

}  // namespace

unsigned Communicator::own_cores() const {
  if (own_cores_ != 0) return own_cores_;
  static const std::optional<double> quota = detail::cpu_quota();
  const detail::CpuSet own = detail::allowed_cpus();
  return detail::share_of_cores(own, {&own, 1}, quota);
}

unsigned Communicator::threads(unsigned wanted) const {
  if (!detail::threads_allowed()) return 1;
  return wanted != 0 ? wanted : own_cores();
}

std::uint64_t Communicator::sum(std::uint64_t value) const {
  sum(std::span(&value, 1));
  return value;
}

std::uint64_t Communicator::max(std::uint64_t value) const {
  max(std::span(&value, 1));
  return value;
}

std::vector<Bytes> Communicator::gather(Bytes bytes) const {
  std::vector<Bytes> parts;
  if (!is_root()) {
    send(0, bytes);
    return parts;
  }
  parts.push_back(std::move(bytes));
  for (int from = 1; from < size_; ++from) parts.push_back(receive(from));
  return parts;
}

Bytes Communicator::scatter(std::vector<Bytes> parts) const {
  if (!is_root()) return receive(0);
  for (int to = 1; to < size_; ++to) send(to, parts[to]);
  return std::move(parts[0]);
}

std::vector<Bytes> Communicator::all_to_all(std::vector<Bytes> outgoing) const {
  // Each rank starts with its successor, so that they do not all turn to one rank at once.
  std::vector<int> peers;
  std::vector<ByteView> payloads;
  for (int step = 1; step < size_; ++step) {
    peers.push_back((rank_ + step) % size_);
    payloads.emplace_back(outgoing[peers.back()]);
  }
  std::vector<Bytes> received(peers.size());
  exchange(peers, payloads, received);
  for (std::size_t peer = 0; peer < peers.size(); ++peer) {
    outgoing[peers[peer]] = std::move(received[peer]);
  }
  return outgoing;
}

void Communicator::agree(const std::function<void()>& work) const {
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  const auto ranks_from_end = static_cast<int>(max(error ? size_ - rank_ : 0));
  if (ranks_from_end == 0) return;
  const int failed_rank = size_ - ranks_from_end;
  const Bytes encoded = broadcast(error ? encode_error(error) : Bytes(), failed_rank);
  if (rank_ == failed_rank) std::rethrow_exception(error);
  throw_decoded(encoded);
}

void Communicator::on_root(const std::function<void()>& work) const {
  agree([&] {
    if (is_root()) work();
  });
}

Communicator Communicator::with_piece_size(std::size_t bytes) const {
  Communicator copy = *this;
  copy.piece_size_ = std::clamp<std::size_t>(bytes, 1, Communicator().piece_size_);
  return copy;
}

}  // namespace lockstep
