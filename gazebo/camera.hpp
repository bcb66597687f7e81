// Makes the camera of gz-sim's window follow. The world's file says whom and from where, but only a message starts it.
#pragma once

#if defined(NAO_GAIT_GZ) && __has_include(<gz/msgs/cameratrack.pb.h>)
#include <gz/msgs/cameratrack.pb.h>

#include <chrono>
#include <gz/transport/Node.hh>

namespace nao_gait {

class Camera {
 public:
  // Speaks only to a window that has just opened, so that its user can take the camera over.
  void Update() {
    const auto now = std::chrono::steady_clock::now();
    if (now < due_) return;
    due_ = now + std::chrono::milliseconds(500);
    if (!publisher_.HasConnections()) {
      sent_ = 0;
    } else if (sent_ < kRepeats) {
      gz::msgs::CameraTrack follow;
      follow.set_track_mode(gz::msgs::CameraTrack::FOLLOW);
      follow.set_track_pgain(kCatchingUp);
      publisher_.Publish(follow);
      ++sent_;
    }
  }

 private:
  static constexpr int kRepeats = 4;           // a new subscriber misses the first messages
  static constexpr double kCatchingUp = 0.04;  // of the way in each frame; more would show the torso's sway

  gz::transport::Node node_;
  gz::transport::Node::Publisher publisher_ = node_.Advertise<gz::msgs::CameraTrack>("/gui/track");
  std::chrono::steady_clock::time_point due_;
  int sent_ = 0;
};

}  // namespace nao_gait
#else
namespace nao_gait {
struct Camera {  // Fortress and the first releases of Harmonic lack that message
  void Update() {}
};
}  // namespace nao_gait
#endif
