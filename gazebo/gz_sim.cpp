// The adapter for gz-sim: version 8 and later, and Fortress under its old names.
#ifdef NAO_GAIT_GZ
#include <gz/plugin/Register.hh>
#include <gz/sim/Link.hh>
#include <gz/sim/Model.hh>
#include <gz/sim/System.hh>
#include <gz/sim/components/ChildLinkName.hh>
#include <gz/sim/components/JointForceCmd.hh>
#include <gz/sim/components/JointPosition.hh>
#include <gz/sim/components/JointTransmittedWrench.hh>
#include <gz/sim/components/JointVelocity.hh>
namespace sim = gz::sim;
#else
#include <ignition/gazebo/Link.hh>
#include <ignition/gazebo/Model.hh>
#include <ignition/gazebo/System.hh>
#include <ignition/gazebo/components/ChildLinkName.hh>
#include <ignition/gazebo/components/JointForceCmd.hh>
#include <ignition/gazebo/components/JointPosition.hh>
#include <ignition/gazebo/components/JointTransmittedWrench.hh>
#include <ignition/gazebo/components/JointVelocity.hh>
#include <ignition/plugin/Register.hh>
namespace sim = ignition::gazebo;
#endif

#include <iostream>

#include "camera.hpp"
#include "core/robot.hpp"

namespace nao_gait {

namespace components = sim::components;
using World = sim::EntityComponentManager;

class GzSim : public sim::System,
              public sim::ISystemConfigure,
#ifdef NAO_GAIT_GZ
              public sim::ISystemReset,  // Fortress resets only its clock
#endif
              public sim::ISystemPreUpdate {
 public:
  void Configure(const sim::Entity& entity, const std::shared_ptr<const sdf::Element>& plugin, World& world,
                 sim::EventManager&) override {
    try {
      const Settings settings(plugin);
      sim::Model model(entity);
      const auto joint = [&](const std::string& name) {
        const auto found = model.JointByName(world, name);
        if (found == sim::kNullEntity) throw std::runtime_error("the model has no joint " + name);
        return found;
      };
      for (const auto& name : settings.List<std::string>("joints")) joints_.push_back(joint(name));
      for (const auto& name : settings.List<std::string>("ankles", 2)) {
        ankles_.push_back(joint(name));
        feet_.emplace_back(model.LinkByName(world, world.Component<components::ChildLinkName>(ankles_.back())->Data()));
      }
      torso_ = sim::Link(model.LinkByName(world, settings.Text("torso")));
      truth_.angles = truth_.speeds = std::vector<double>(joints_.size());
      robot_.emplace(settings);
    } catch (const std::runtime_error& error) {
      std::cerr << "nao_gait: " << error.what() << "\n";
    }
  }

#ifdef NAO_GAIT_GZ
  void Reset(const sim::UpdateInfo&, World&) override {
    if (robot_) robot_->Reset();
  }
#endif

  void PreUpdate(const sim::UpdateInfo& info, World& world) override {
    camera_.Update();
    const double dt = std::chrono::duration<double>(info.dt).count();
    if (!robot_ || info.paused || dt <= 0.0) return;
    truth_.time = std::chrono::duration<double>(info.simTime).count();
    truth_.torso = Read(torso_, world);
    for (size_t j = 0; j < joints_.size(); ++j) {
      const auto &angle = Data<components::JointPosition>(joints_[j], world),
                 &speed = Data<components::JointVelocity>(joints_[j], world);
      truth_.angles[j] = angle.empty() ? 0.0 : angle[0];
      truth_.speeds[j] = speed.empty() ? 0.0 : speed[0];
    }
    for (size_t side = 0; side < 2; ++side) {
      const auto& wrench = Data<components::JointTransmittedWrench>(ankles_[side], world);
      const auto &force = wrench.force(), &torque = wrench.torque();
      truth_.feet[side] = {
          Read(feet_[side], world), {force.x(), force.y(), force.z()}, {torque.x(), torque.y(), torque.z()}};
    }
    const auto& torques = robot_->Step(truth_, dt);
    for (size_t j = 0; j < joints_.size(); ++j) Data<components::JointForceCmd>(joints_[j], world) = {torques[j]};
  }

 private:
  // The physics fills in only components that exist, and a reset removes them.
  template <typename Component>
  static typename Component::Type& Data(sim::Entity entity, World& world) {
    if (!world.Component<Component>(entity)) world.CreateComponent(entity, Component());
    return world.Component<Component>(entity)->Data();
  }

  static Body Read(const sim::Link& link, World& world) {
    link.EnableVelocityChecks(world);
    return {link.WorldPose(world).value_or(math::Pose3d()), link.WorldLinearVelocity(world).value_or(math::Vector3d()),
            link.WorldAngularVelocity(world).value_or(math::Vector3d())};
  }

  Camera camera_;
  sim::Link torso_;
  std::vector<sim::Link> feet_;
  std::vector<sim::Entity> joints_, ankles_;
  std::optional<Robot> robot_;
  Truth truth_;
};

}  // namespace nao_gait

#ifdef NAO_GAIT_GZ
GZ_ADD_PLUGIN(nao_gait::GzSim, sim::System, sim::ISystemConfigure, sim::ISystemReset, sim::ISystemPreUpdate)
#else
IGNITION_ADD_PLUGIN(nao_gait::GzSim, sim::System, sim::ISystemConfigure, sim::ISystemPreUpdate)
#endif
