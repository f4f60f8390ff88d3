"""The options and columns that only some rules have."""

import numpy as np

import phaseroots as pr
from support import same_bits


def test_radau_at_the_right_end(cli):
    expected = pr.GaussRadau(4, interval=(0, 1), fixed="right").compute()
    assert same_bits(cli("radau 4 --fixed right --interval 0 1").table().T, expected)
    assert "--fixed" in cli("radau 4 --fixed middle").refusal()
    assert cli("validate radau 4 --fixed right").status == 0


def test_normal(cli):
    assert same_bits(cli("normal 7 --mean -100 --std 15").table().T, pr.GaussNormal(7, -100, 15).compute())
    assert "std must be" in cli("normal 7 --std 0").refusal()
    assert cli("validate normal 7 --mean 1").status == 0


def test_barycentric_column(cli):
    column = cli("lobatto 5 --a -0.5 --b -0.5 --columns barycentric_weight").table()[:, 0]
    assert np.array_equal(column / column[-1], [1, -2, 2, -2, 1])
