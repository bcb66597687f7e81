# A plugin for each Gazebo that is installed. This folder also builds alone, without ROS.
cmake_minimum_required(VERSION 3.16)
project(nao_gait_gazebo CXX)

# A sourced ROS has its Gazebo on this path already. An activated conda environment has not, and then pkg-config
# misses what Gazebo depends on.
find_program(GZ_COMMAND gz)
if(GZ_COMMAND)
  get_filename_component(gz_prefix "${GZ_COMMAND}/../.." ABSOLUTE)
  list(APPEND CMAKE_PREFIX_PATH "${gz_prefix}")
endif()
find_path(MSGPACK_INCLUDE_DIR msgpack.hpp)

function(add_adapter name source)
  if(NOT MSGPACK_INCLUDE_DIR)
    message(WARNING "${name} is not built: it needs msgpack.hpp, from libmsgpack-cxx-dev or libmsgpack-dev")
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 2 with "" "" "LIBRARIES;DEFINITIONS;INCLUDES;FOLDERS")
  add_library(${name} MODULE ${source} core/drives.cpp core/lola_link.cpp core/robot.cpp core/sensors.cpp)
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_compile_options(${name} PRIVATE -O2 -Wall -Wextra)
  target_compile_definitions(${name} PRIVATE MSGPACK_NO_BOOST ${with_DEFINITIONS})
  target_include_directories(${name} SYSTEM PRIVATE ${MSGPACK_INCLUDE_DIR} ${with_INCLUDES})
  target_link_directories(${name} PRIVATE ${with_FOLDERS})
  target_link_libraries(${name} PRIVATE ${with_LIBRARIES})
  # The rpath stays, as nothing else leads to the libraries of a conda environment.
  set_target_properties(${name} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${name} DESTINATION lib/nao_gait)
  message(STATUS "Building the Gazebo plugin ${name}")
endfunction()

# From version 10 on, the package's name has no number. The plugins' names are those in installation.py.
foreach(package gz-sim8 gz-sim9 gz-sim)
  find_package(${package} QUIET)
  string(REGEX REPLACE "^gz8$" harmonic name "gz${${package}_VERSION_MAJOR}")
  # ROS's vendor packages can offer 8 and 9 under the name without a number too.
  if(${package}_FOUND AND NOT TARGET nao_gait_${name})
    add_adapter(nao_gait_${name} gz_sim.cpp LIBRARIES ${package}::${package} DEFINITIONS NAO_GAIT_GZ)
  endif()
endforeach()

find_package(ignition-gazebo6 QUIET)
if(ignition-gazebo6_FOUND)
  find_package(ignition-plugin1 REQUIRED COMPONENTS register)
  add_adapter(nao_gait_fortress gz_sim.cpp LIBRARIES ignition-gazebo6::ignition-gazebo6 ignition-plugin1::register)
endif()

find_package(gazebo 11 QUIET)
if(gazebo_FOUND)
  add_adapter(nao_gait_classic classic.cpp
    LIBRARIES ${GAZEBO_LIBRARIES} INCLUDES ${GAZEBO_INCLUDE_DIRS} FOLDERS ${GAZEBO_LIBRARY_DIRS})
endif()
