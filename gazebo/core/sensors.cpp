#include "sensors.hpp"

#include <algorithm>
#include <cmath>

namespace nao_gait {

Sensors::Sensors(const Settings& settings)
    : gravity_(0.0, 0.0, -settings.Number("gravity")),
      imu_position_(settings.Vector("imu_position")),
      gyro_bias_(settings.Vector("gyro_bias")),
      gyro_scale_(settings.Vector("gyro_scale")),
      foot_centre_(settings.Vector("left_foot_centre")),
      imu_to_torso_(settings.Vector("imu_angles")),
      gyro_(settings.List("gyro", 3)),
      accelerometer_(settings.List("accelerometer", 3)),
      cell_(settings.List("cell", 3)),
      cell_gains_(settings.List("cell_gains", 8)),
      cell_positions_(settings.List("cell_positions", 16)),
      foot_mass_(settings.Number("foot_mass")),
      ankle_height_(settings.Number("ankle_height")),
      encoder_step_(settings.Number("encoder_step")),
      random_(settings.List<unsigned>("seed", 1)[0]) {}

Frame Sensors::Read(const Truth& before, const Truth& now, double dt, const PerMotor& positions) {
  if (frames_ % 2 || !frames_) {  // gyro and accelerometer take turns
    const auto spin = now.torso.pose.Rot().RotateVectorReverse(now.torso.spin);
    frame_.gyro = Convert(imu_to_torso_.RotateVectorReverse(spin) * gyro_scale_ + gyro_bias_, gyro_);
  }
  if (frames_++ % 2 == 0) {
    const auto felt = SpecificForce(before.torso, now.torso, imu_position_, dt);
    frame_.acceleration = Convert(imu_to_torso_.RotateVectorReverse(felt), accelerometer_);
  }
  for (size_t side = 0; side < 2; ++side) {
    const auto forces = CellForces(side, before.feet[side], now.feet[side], dt);
    for (size_t cell = 0; cell < 4; ++cell) {
      const double read = cell_gains_[4 * side + cell] * forces[cell] + cell_[1] + cell_[0] * normal_(random_);
      frame_.cells[4 * side + cell] = std::clamp(read, 0.0, cell_[2]);
    }
  }
  for (size_t m = 0; m < kMotors; ++m) frame_.positions[m] = std::rint(positions[m] / encoder_step_) * encoder_step_;
  return frame_;
}

// In the link's frame.
math::Vector3d Sensors::SpecificForce(const Body& before, const Body& now, const math::Vector3d& point,
                                      double dt) const {
  return now.pose.Rot().RotateVectorReverse((now.VelocityAt(point) - before.VelocityAt(point)) / dt - gravity_);
}

math::Vector3d Sensors::Convert(math::Vector3d value, const std::vector<double>& noise_step_range) {
  const double noise = noise_step_range[0], step = noise_step_range[1], range = noise_step_range[2];
  for (size_t axis = 0; axis < 3; ++axis) {
    value[axis] = std::clamp(std::rint((value[axis] + noise * normal_(random_)) / step) * step, -range, range);
  }
  return value;
}

// The load, shared out by its centre of pressure. A centre outside the cells reads as on their edge.
std::array<double, 4> Sensors::CellForces(size_t side, const Foot& before, const Foot& now, double dt) const {
  // The floor gives whatever the foot's motion takes and the leg does not give.
  const math::Vector3d centre = foot_centre_ * math::Vector3d(1.0, side ? -1.0 : 1.0, 1.0);
  const math::Vector3d needed = SpecificForce(before.body, now.body, centre, dt) * foot_mass_;
  const math::Vector3d force = needed - now.force;
  const math::Vector3d torque = centre.Cross(needed) - now.torque + math::Vector3d(0.0, 0.0, ankle_height_).Cross(force);
  std::array<double, 4> cells{};
  if (!(force.Z() > 1e-3)) return cells;
  const auto x = [&](size_t cell) { return cell_positions_[8 * side + 2 * cell]; };
  const auto y = [&](size_t cell) { return cell_positions_[8 * side + 2 * cell + 1]; };
  const double front = std::clamp((-torque.Y() / force.Z() - x(2)) / (x(0) - x(2)), 0.0, 1.0);
  for (const size_t left : {0, 2}) {
    const double row = force.Z() * (left ? 1.0 - front : front);
    cells[left] = row * std::clamp((torque.X() / force.Z() - y(left + 1)) / (y(left) - y(left + 1)), 0.0, 1.0);
    cells[left + 1] = row - cells[left];
  }
  return cells;
}

}  // namespace nao_gait
