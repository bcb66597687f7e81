import math

import numpy as np
import pytest

from nao_gait.planar import Pose
from nao_gait.vectors import Tilt, Vector2


def test_arithmetic_keeps_the_names():
    assert ((2.0 * Vector2(1.0, 2.0) - Vector2(0.0, 1.0)) / 2.0).y == 1.5
    assert (Tilt(0.1, 0.2) + Tilt(0.0, 0.3)).pitch == 0.5


def test_a_rotation_is_the_matrix_and_frames_undo_each_other():
    for x, y, angle in np.random.default_rng(0).uniform(-3.0, 3.0, (50, 3)).tolist():
        vector, c, s, axis = Vector2(x, y), math.cos(angle), math.sin(angle), Vector2.unit(angle)
        assert (vector.rotated(angle).x, vector.rotated(angle).y) == pytest.approx((c * x - s * y, s * x + c * y))
        assert vector.in_frame(axis).x == pytest.approx(c * x + s * y)
        assert vector.in_frame(axis).from_frame(axis) == pytest.approx(vector)
        assert vector.multiple_of(axis * 2.0) == pytest.approx((c * x + s * y) / 2.0)


def test_programs_that_use_complex_numbers_get_the_same():
    point = Pose(1.0, 0.0, math.pi / 2).apply(1 + 0j)
    assert (point.real, point.imag) == pytest.approx((1.0, 1.0))
    assert (point * np.ones(2)).dtype == complex
