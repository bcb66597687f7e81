"""Installs the library and `nao-gait` with pip. colcon uses CMakeLists.txt instead, which adds the messages."""

from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

manifest = ElementTree.parse(Path(__file__).with_name("package.xml"))
# Folders that are not Python, by where they go in the package.
data = {"config": "config", "definitions": "msg", "gazebo": "gazebo", "gazebo.core": "gazebo/core"}
folders = {f"nao_gait.{name}": source for name, source in data.items()}

setup(
    version=manifest.findtext("version"),
    description=manifest.findtext("description"),
    packages=[*find_packages(include=["nao_gait", "nao_gait.*"]), *folders],
    package_dir=folders,
    package_data={"nao_gait": ["py.typed"], **{name: ["*"] for name in folders}},
)
