// What passes between the robot and its LoLA client. SI units and ROS signs.
#pragma once

#include "truth.hpp"

namespace nao_gait {

constexpr size_t kMotors = 25;
using PerMotor = std::array<double, kMotors>;  // in LoLA's order

struct Command {
  PerMotor positions{}, stiffnesses{};
};

struct Frame {
  math::Vector3d gyro, acceleration;
  std::array<double, 8> cells{};
  PerMotor positions{};
};

}  // namespace nao_gait
