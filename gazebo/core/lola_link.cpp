#include "lola_link.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <map>

namespace nao_gait {
namespace {

constexpr size_t kChunk = 1 << 14;  // bytes; no answer is longer

bool Readable(int socket, double seconds) {
  pollfd wanted{socket, POLLIN, 0};
  return poll(&wanted, 1, static_cast<int>(std::ceil(std::max(seconds, 0.0) * 1000.0))) > 0;
}

int Listen(const std::string& path) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  if (path.size() >= sizeof address.sun_path) throw std::runtime_error("the socket's path is too long: " + path);
  path.copy(address.sun_path, path.size());
  const auto* generic = reinterpret_cast<const sockaddr*>(&address);
  const int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (struct stat file; stat(path.c_str(), &file) == 0 && S_ISSOCK(file.st_mode)) {
    const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (connect(probe, generic, sizeof address) != 0 && errno == ECONNREFUSED) unlink(path.c_str());  // left over
    close(probe);
  }
  if (bind(listener, generic, sizeof address) != 0 || listen(listener, 1) != 0) {
    const std::string cause = std::strerror(errno);
    close(listener);
    throw std::runtime_error("cannot serve LoLA at " + path + ": " + cause);
  }
  return listener;
}

// Nothing unless it has finite positions and stiffnesses for all motors. Throws if it is no map of numbers.
std::optional<Command> ToCommand(const msgpack::object& answer) {
  auto fields = answer.as<std::map<std::string, msgpack::object>>();
  const auto positions = fields["Position"].as<std::vector<double>>();
  const auto stiffnesses = fields["Stiffness"].as<std::vector<double>>();
  if (positions.size() != kMotors || stiffnesses.size() != kMotors) return std::nullopt;
  Command command;
  for (size_t m = 0; m < kMotors; ++m) {
    if (!std::isfinite(positions[m]) || !std::isfinite(stiffnesses[m])) return std::nullopt;
    command.positions[m] = positions[m];
    command.stiffnesses[m] = std::clamp(stiffnesses[m], 0.0, 1.0);
  }
  return command;
}

}  // namespace

LolaLink::LolaLink(const Settings& settings)
    : path_(settings.Text("socket")),
      timeout_(settings.Number("timeout")),
      gravity_(settings.Number("gravity")),
      listener_(Listen(path_)) {}

LolaLink::~LolaLink() {
  HangUp();
  close(listener_);
  unlink(path_.c_str());
}

std::optional<Command> LolaLink::Exchange(const Frame& frame, const PerMotor& stiffnesses, const Truth& truth,
                                          bool was_reset) {
  if (client_ < 0 && Readable(listener_, 0.0)) {
    client_ = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
    answers_.emplace(nullptr, nullptr, kChunk, msgpack::unpack_limit(kChunk, kChunk, kChunk, kChunk, kChunk, 4));
  }
  if (client_ < 0) return std::nullopt;
  try {
    if (answer_due_) return Receive(0.0);
    Send(frame, stiffnesses, truth, was_reset);
    return Receive(timeout_);
  } catch (const std::exception&) {  // the client has gone, or does not speak LoLA
    HangUp();
    return std::nullopt;
  }
}

void LolaLink::Send(const Frame& frame, const PerMotor& stiffnesses, const Truth& truth, bool was_reset) {
  msgpack::sbuffer packet;
  msgpack::packer packer(packet);
  const auto put = [&](const std::string& key, const auto& values, double scale = 1.0) {
    packer.pack(key).pack_array(values.size());
    for (const double value : values) packer.pack_float(static_cast<float>(scale * value));
  };
  const auto& [place, turn] = std::pair(truth.torso.pose.Pos(), truth.torso.pose.Rot());
  const auto& [gyro, felt] = std::pair(frame.gyro, frame.acceleration);
  packer.pack_map(7);
  put("Accelerometer", std::array{felt.X(), felt.Y(), felt.Z()}, -1.0);  // a V6's sign
  put("Angles", std::array{turn.Roll(), turn.Pitch()});
  put("FSR", frame.cells, 1.0 / gravity_);  // kg
  put("Gyroscope", std::array{gyro.X(), gyro.Y(), gyro.Z()});
  put("Position", frame.positions);
  put("Stiffness", stiffnesses);
  packer.pack("Gazebo").pack(std::array{truth.time, was_reset ? 1.0 : 0.0, place.X(), place.Y(), place.Z(), turn.X(),
                                        turn.Y(), turn.Z(), turn.W()});
  if (send(client_, packet.data(), packet.size(), MSG_NOSIGNAL) != static_cast<ssize_t>(packet.size())) {
    throw std::runtime_error("the client does not read");
  }
  answer_due_ = true;
}

std::optional<Command> LolaLink::Receive(double timeout) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::duration<double>(timeout);
  std::optional<Command> newest;
  while (answer_due_ && Readable(client_, std::chrono::duration<double>(deadline - Clock::now()).count())) {
    answers_->reserve_buffer(kChunk);
    const ssize_t size = recv(client_, answers_->buffer(), kChunk, 0);
    if (size <= 0 || answers_->parsed_size() > kChunk) throw std::runtime_error("the stream has ended");
    answers_->buffer_consumed(static_cast<size_t>(size));
    for (msgpack::object_handle answer; answers_->next(answer); answer_due_ = false) newest = ToCommand(answer.get());
  }
  return newest;
}

void LolaLink::HangUp() {
  if (client_ >= 0) close(client_);
  client_ = -1;
  answer_due_ = false;
}

}  // namespace nao_gait
