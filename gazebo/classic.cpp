// The adapter for Gazebo Classic 11.
#include <gazebo/common/Events.hh>
#include <gazebo/common/Plugin.hh>
#include <gazebo/physics/Joint.hh>
#include <gazebo/physics/Link.hh>
#include <gazebo/physics/Model.hh>
#include <gazebo/physics/PhysicsEngine.hh>
#include <gazebo/physics/World.hh>

#include <iostream>

#include "core/robot.hpp"

namespace nao_gait {

class Classic : public gazebo::ModelPlugin {
 public:
  void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr plugin) override {
    try {
      const Settings settings(plugin);
      const auto joint = [&](const std::string& name) {
        if (!model->GetJoint(name)) throw std::runtime_error("the model has no joint " + name);
        return model->GetJoint(name);
      };
      for (const auto& name : settings.List<std::string>("joints")) joints_.push_back(joint(name));
      for (const auto& name : settings.List<std::string>("ankles", 2)) {
        ankles_.push_back(joint(name));
        ankles_.back()->SetProvideFeedback(true);
      }
      torso_ = model->GetLink(settings.Text("torso"));
      if (!torso_) throw std::runtime_error("the model has no link " + settings.Text("torso"));
      robot_.emplace(settings);
    } catch (const std::runtime_error& error) {
      std::cerr << "nao_gait: " << error.what() << "\n";
      return;
    }
    truth_.angles = truth_.speeds = std::vector<double>(joints_.size());
    update_ = gazebo::event::Events::ConnectWorldUpdateBegin([this](const auto&) { Update(); });
  }

  // Gazebo may call this from another thread than Update's.
  void Reset() override { reset_due_ = true; }

 private:
  static Body Read(const gazebo::physics::LinkPtr& link) {
    return {link->WorldPose(), link->WorldLinearVel(), link->WorldAngularVel()};
  }

  void Update() {
    if (reset_due_.exchange(false)) robot_->Reset();
    const auto world = torso_->GetWorld();
    truth_.time = world->SimTime().Double();
    truth_.torso = Read(torso_);
    for (size_t j = 0; j < joints_.size(); ++j) {
      truth_.angles[j] = joints_[j]->Position(0);
      truth_.speeds[j] = joints_[j]->GetVelocity(0);
    }
    for (size_t side = 0; side < 2; ++side) {
      const auto wrench = ankles_[side]->GetForceTorque(0u);
      truth_.feet[side] = {Read(ankles_[side]->GetChild()), -wrench.body2Force, -wrench.body2Torque};
    }
    const auto& torques = robot_->Step(truth_, world->Physics()->GetMaxStepSize());
    for (size_t j = 0; j < joints_.size(); ++j) joints_[j]->SetForce(0, torques[j]);
  }

  gazebo::physics::LinkPtr torso_;
  std::vector<gazebo::physics::JointPtr> joints_, ankles_;
  std::optional<Robot> robot_;
  Truth truth_;
  std::atomic<bool> reset_due_ = false;
  gazebo::event::ConnectionPtr update_;
};

GZ_REGISTER_MODEL_PLUGIN(Classic)

}  // namespace nao_gait
