// A NAO V6 on any physics engine: truth in, joint torques out, and LoLA to the outside.
#pragma once

#include <deque>

#include "drives.hpp"
#include "lola_link.hpp"
#include "sensors.hpp"

namespace nao_gait {

class Robot {
 public:
  // Throws std::runtime_error, which names the cause.
  explicit Robot(const Settings& settings);

  // Call before each physics step of `dt` seconds.
  const std::vector<double>& Step(const Truth& truth, double dt);
  // Call when the model is back in its starting pose. The client may be in mid-walk, so the robot then stays
  // limp until the client has asked for that too.
  void Reset();

 private:
  void Cycle(const Truth& truth, double dt);

  Drives drives_;
  Sensors sensors_;
  double cycle_, dead_time_, settling_time_;
  LolaLink link_;
  // The robot keeps its own time, as Gazebo's clock can be set back with the model left as it is.
  double time_ = 0.0, next_cycle_ = 0.0;
  bool was_reset_ = false;
  Command command_;
  std::deque<std::pair<double, Command>> in_transit_;
  Truth before_;
};

}  // namespace nao_gait
