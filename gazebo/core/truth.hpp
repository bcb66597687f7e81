// What an adapter reads from its physics engine before each step.
#pragma once

#include <array>
#include <vector>

#ifdef NAO_GAIT_GZ
#include <gz/math/Pose3.hh>
#else
#include <ignition/math/Pose3.hh>
#endif

namespace nao_gait {

#ifdef NAO_GAIT_GZ
namespace math = gz::math;
#else
namespace math = ignition::math;
#endif

// In the world's frame.
struct Body {
  math::Pose3d pose;
  math::Vector3d velocity;  // of the link's origin
  math::Vector3d spin;

  math::Vector3d VelocityAt(const math::Vector3d& point_in_link) const {
    return velocity + spin.Cross(pose.Rot() * point_in_link);
  }
};

struct Foot {
  Body body;
  // What the leg did to the foot during the last step: in the foot's frame, about the ankle.
  math::Vector3d force, torque;
};

struct Truth {
  double time = 0.0;                   // s, by Gazebo's clock
  std::vector<double> angles, speeds;  // in the order of the setting `joints`; zero in the starting pose
  Body torso;
  std::array<Foot, 2> feet;  // left, right
};

}  // namespace nao_gait
