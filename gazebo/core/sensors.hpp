// What a real NAO's sensors make of the truth: the twin of nao_gait/sim/sensors.py.
#pragma once

#include <random>

#include "settings.hpp"
#include "signals.hpp"

namespace nao_gait {

class Sensors {
 public:
  explicit Sensors(const Settings& settings);

  // Accelerations come from the change between the truth `before` and `now`, which are `dt` apart.
  Frame Read(const Truth& before, const Truth& now, double dt, const PerMotor& positions);

 private:
  math::Vector3d SpecificForce(const Body& before, const Body& now, const math::Vector3d& point, double dt) const;
  math::Vector3d Convert(math::Vector3d value, const std::vector<double>& noise_step_range);
  std::array<double, 4> CellForces(size_t side, const Foot& before, const Foot& now, double dt) const;

  math::Vector3d gravity_, imu_position_, gyro_bias_, gyro_scale_, foot_centre_;
  math::Quaterniond imu_to_torso_;
  std::vector<double> gyro_, accelerometer_, cell_;  // noise, step or zero, and range
  std::vector<double> cell_gains_, cell_positions_;
  double foot_mass_, ankle_height_, encoder_step_;
  std::mt19937 random_;
  std::normal_distribution<double> normal_;
  Frame frame_;
  size_t frames_ = 0;
};

}  // namespace nao_gait
