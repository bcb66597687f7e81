// The children of the SDF's <plugin> element. nao_gait/virtual/gazebo/sdf.py writes them, so no figure stands here.
#pragma once

#include <functional>
#include <iterator>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "truth.hpp"

namespace nao_gait {

class Settings {
 public:
  // A template, as each Gazebo has its own version of sdformat.
  template <typename Element>
  explicit Settings(Element plugin)
      : text_([plugin](const std::string& name) {
          if (!plugin->HasElement(name)) throw std::runtime_error("the plugin's <" + name + "> is missing");
          return plugin->template Get<std::string>(name);
        }) {}

  std::string Text(const std::string& name) const { return text_(name); }

  // With a `count`, exactly so many.
  template <typename T = double>
  std::vector<T> List(const std::string& name, size_t count = 0) const {
    std::istringstream words(Text(name));
    words.imbue(std::locale::classic());
    const std::vector<T> values{std::istream_iterator<T>(words), std::istream_iterator<T>()};
    if (!words.eof() || (count && values.size() != count)) {
      throw std::runtime_error("the plugin's <" + name + "> has wrong or too few values");
    }
    return values;
  }

  double Number(const std::string& name) const { return List(name, 1)[0]; }

  math::Vector3d Vector(const std::string& name) const {
    const auto values = List(name, 3);
    return {values[0], values[1], values[2]};
  }

 private:
  std::function<std::string(const std::string&)> text_;
};

}  // namespace nao_gait
