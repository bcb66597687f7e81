cmake_minimum_required(VERSION 3.16)
project(nao_gait)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB interfaces RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES geometry_msgs std_msgs)

# Message generation has already installed a Python package of this name, and a second
# ament_python_install_package would clash with it. So the modules are laid over that package.
ament_get_python_install_dir(python_dir)
install(DIRECTORY nao_gait DESTINATION "${python_dir}" PATTERN "__pycache__" EXCLUDE PATTERN "*.pyc" EXCLUDE)
install(DIRECTORY config gazebo DESTINATION "${python_dir}/${PROJECT_NAME}" USE_SOURCE_PERMISSIONS)

install(DIRECTORY msg/ DESTINATION "${python_dir}/${PROJECT_NAME}/definitions")  # for recordings
install(DIRECTORY config launch views DESTINATION share/${PROJECT_NAME} PATTERN "__pycache__" EXCLUDE)
install(PROGRAMS scripts/nodes scripts/nao-gait DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS scripts/nao-gait DESTINATION bin)

option(NAO_GAIT_GAZEBO "Build a plugin for each Gazebo that is installed" ON)
if(NAO_GAIT_GAZEBO)
  add_subdirectory(gazebo)
endif()

if(BUILD_TESTING)
  find_package(launch_testing_ament_cmake QUIET)
  if(launch_testing_ament_cmake_FOUND)
    foreach(suite sim robot)
      add_launch_test(test/launch_suites/${suite}.py TARGET launch_${suite} TIMEOUT 300
        PYTHON_EXECUTABLE "${Python3_EXECUTABLE}")
    endforeach()
    # launch_test exits with 0 when all tests are skipped, so CTest has to read that from its output.
    add_launch_test(test/launch_suites/gazebo.py TARGET launch_gazebo TIMEOUT 300
      PYTHON_EXECUTABLE "${Python3_EXECUTABLE}" ARGS "without_gazebo:=skip")
    set_tests_properties(launch_gazebo PROPERTIES SKIP_REGULAR_EXPRESSION "skipped .no Gazebo to test")
  else()
    message(STATUS "launch_testing_ament_cmake is absent, so the launch suites are skipped")
  endif()
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package()
