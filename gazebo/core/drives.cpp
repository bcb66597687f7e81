#include "drives.hpp"

#include <algorithm>
#include <cmath>

namespace nao_gait {

constexpr double kSoft = 0.5;

Drives::Drives(const Settings& settings)
    : motor_of_joint_(settings.List<size_t>("motor_of_joint", settings.List<std::string>("joints").size())),
      start_(settings.List("start", kMotors)),
      zero_(settings.List("encoder_zero", kMotors)),
      gain_(settings.List("gain", kMotors)),
      max_torque_(settings.List("max_torque", kMotors)),
      damping_(settings.List("damping", kMotors)),
      inertia_(settings.List("inertia", kMotors)),
      friction_(settings.List("friction", kMotors)),
      play_(settings.List("play", kMotors)),
      gear_stiffness_(settings.List("gear_stiffness", kMotors)),
      gear_damping_(settings.List("gear_damping", kMotors)),
      torques_(motor_of_joint_.size()) {
  for (const size_t motor : motor_of_joint_) {
    if (motor >= kMotors) throw std::runtime_error("the plugin's <motor_of_joint> names a motor that is not there");
  }
}

Command Drives::Reset() {
  angle_ = speed_ = {};
  Command hold;
  for (size_t m = 0; m < kMotors; ++m) hold.positions[m] = start_[m] - zero_[m];
  hold.stiffnesses.fill(1.0);
  return hold;
}

const std::vector<double>& Drives::Step(const Command& command, const Truth& truth, double dt) {
  PerMotor load{}, twist{}, joints{};
  for (size_t j = 0; j < torques_.size(); ++j) {
    const size_t m = motor_of_joint_[j];
    const double gap = angle_[m] - truth.angles[j];
    const double strain = gap - std::clamp(gap, -play_[m], play_[m]);
    torques_[j] = gear_stiffness_[m] * strain + gear_damping_[m] * (speed_[m] - truth.speeds[j]);
    load[m] += torques_[j];
    twist[m] += strain;
    joints[m] += 1.0;
  }
  for (size_t m = 0; m < kMotors; ++m) {
    // The loop is closed behind the gear's twist, which therefore does not soften the servo.
    const double position = start_[m] + angle_[m] - twist[m] / std::max(joints[m], 1.0) - zero_[m];
    const double wanted = gain_[m] * (command.positions[m] - position);
    // As in sim/servo.py, a soft joint has a current limit: it is weak, but not slow.
    const bool drives = command.stiffnesses[m] > 0.0 && command.stiffnesses[m] <= kSoft && wanted * speed_[m] > 0.0;
    const double back_emf = drives ? damping_[m] * std::abs(speed_[m]) : 0.0;
    const double limit = std::min(max_torque_[m] * command.stiffnesses[m] + back_emf, max_torque_[m]);
    const double torque = std::clamp(wanted, -limit, limit);
    const double momentum = inertia_[m] * speed_[m] + dt * (torque - load[m]);
    const double grip = dt * friction_[m];
    speed_[m] = (momentum - std::clamp(momentum, -grip, grip)) / (inertia_[m] + dt * damping_[m]);
    angle_[m] += dt * speed_[m];
  }
  return torques_;
}

PerMotor Drives::Positions(const Truth& truth) const {
  PerMotor positions = angle_;  // stays for the hands, which have no joints
  // Backward, so that the left hip's encoder stands for the shared motor.
  for (size_t j = motor_of_joint_.size(); j-- > 0;) positions[motor_of_joint_[j]] = truth.angles[j];
  for (size_t m = 0; m < kMotors; ++m) positions[m] += start_[m] - zero_[m];
  return positions;
}

}  // namespace nao_gait
