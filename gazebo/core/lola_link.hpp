// The LoLA socket, for one client at a time and in lock-step with it.
#pragma once

#include <msgpack.hpp>
#include <optional>

#include "settings.hpp"
#include "signals.hpp"

namespace nao_gait {

class LolaLink {
 public:
  explicit LolaLink(const Settings& settings);
  LolaLink(const LolaLink&) = delete;
  ~LolaLink();

  // Sends a packet and waits for the answer. After the timeout it neither sends nor waits until that answer
  // has come: the world cannot freeze, and packets and answers stay paired.
  std::optional<Command> Exchange(const Frame& frame, const PerMotor& stiffnesses, const Truth& truth, bool was_reset);

 private:
  void Send(const Frame& frame, const PerMotor& stiffnesses, const Truth& truth, bool was_reset);
  std::optional<Command> Receive(double timeout);
  void HangUp();

  std::string path_;
  double timeout_, gravity_;
  int listener_ = -1, client_ = -1;
  bool answer_due_ = false;
  std::optional<msgpack::unpacker> answers_;
};

}  // namespace nao_gait
