"""Installs the library and `nao-gait` with pip. colcon uses CMakeLists.txt instead, which adds the messages."""

from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

manifest = ElementTree.parse(Path(__file__).with_name("package.xml"))

setup(
    version=manifest.findtext("version"),
    description=manifest.findtext("description"),
    packages=[
        *find_packages(include=["nao_gait", "nao_gait.*"]),
        "nao_gait.config",
        "nao_gait.gazebo",
        "nao_gait.gazebo.core",
    ],
    package_dir={"nao_gait.config": "config", "nao_gait.gazebo": "gazebo"},
    package_data={
        "nao_gait": ["py.typed"],
        "nao_gait.config": ["*"],
        "nao_gait.gazebo": ["*"],
        "nao_gait.gazebo.core": ["*"],
    },
)
