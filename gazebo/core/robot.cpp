#include "robot.hpp"

#include <algorithm>

namespace nao_gait {

Robot::Robot(const Settings& settings)
    : drives_(settings),
      sensors_(settings),
      cycle_(settings.Number("cycle")),
      dead_time_(settings.Number("dead_time")),
      settling_time_(settings.Number("settling_time")),
      link_(settings) {
  Reset();
}

void Robot::Reset() {
  was_reset_ |= time_ > settling_time_;
  time_ = 0.0;
  next_cycle_ = settling_time_;
  command_ = drives_.Reset();  // held while the robot comes to rest on the floor
  in_transit_ = {{settling_time_, Command{command_.positions, {}}}};
}

const std::vector<double>& Robot::Step(const Truth& truth, double dt) {
  const double now = time_ + dt / 2.0;  // rounds each event to the nearest step
  for (; !in_transit_.empty() && in_transit_.front().first <= now; in_transit_.pop_front()) {
    command_ = in_transit_.front().second;
  }
  if (next_cycle_ <= now) Cycle(truth, dt);
  time_ += dt;
  before_ = truth;
  return drives_.Step(command_, truth, dt);
}

void Robot::Cycle(const Truth& truth, double dt) {
  next_cycle_ += cycle_;
  const Frame frame = sensors_.Read(before_, truth, dt, drives_.Positions(truth));
  if (const auto answer = link_.Exchange(frame, command_.stiffnesses, truth, was_reset_)) {
    was_reset_ &= std::any_of(answer->stiffnesses.begin(), answer->stiffnesses.end(), [](double s) { return s > 0.0; });
    if (!was_reset_) in_transit_.emplace_back(time_ + dead_time_, *answer);
  }
}

}  // namespace nao_gait
