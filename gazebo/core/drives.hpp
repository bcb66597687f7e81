// The servos. Gazebo's engines have no rotor inertia, and DART's implicit damping weakens a light foot's
// motor. So each rotor is integrated here, and turns its joints through a stiff gear with play.
#pragma once

#include "settings.hpp"
#include "signals.hpp"

namespace nao_gait {

class Drives {
 public:
  explicit Drives(const Settings& settings);

  // Puts the rotors at rest in the starting pose, and returns the command that holds it.
  Command Reset();
  // The joints' torques for the next step.
  const std::vector<double>& Step(const Command& command, const Truth& truth, double dt);
  // What ideal encoders read.
  PerMotor Positions(const Truth& truth) const;

 private:
  std::vector<size_t> motor_of_joint_;  // both hips' yaw joints have the same motor
  std::vector<double> start_, zero_, gain_, max_torque_, damping_, inertia_, friction_;  // by motor
  std::vector<double> play_, gear_stiffness_, gear_damping_;
  PerMotor angle_{}, speed_{};  // of the rotors, seen from the joint; zero in the starting pose
  std::vector<double> torques_;
};

}  // namespace nao_gait
