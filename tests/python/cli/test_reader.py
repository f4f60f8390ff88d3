import numpy as np
import pytest

from phaseroots._cli.reader import read_columns

RULE = [[-0.5, 0.25, 0.75], [1.5, 0.125, 2.0]]
PLAIN = "node,weight\n-0.5,1.5\n0.25,0.125\n0.75,2\n"


@pytest.fixture
def read(tmp_path):
    def read(content, names=("node", "weight")):
        path = tmp_path / "rule.npy"
        if isinstance(content, np.ndarray):
            np.save(path, content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [column.tolist() for column in read_columns(path, names)]

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-32"),
        ("Règle de Gauss, n = 3\n\n" + PLAIN).encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\n,,,\n"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", " ").replace(".", ","),
        PLAIN.replace("-", "\N{MINUS SIGN}"),
        PLAIN.removeprefix("node,weight\n"),
        '"x","w"\n"-0.5","1.5"\n"0.25","0.125"\n"0.75","2"',
        "# w x\n 1.5D0  -5d-1\n# a comment\n 0.125 .25\n 2 0.75\n",
        ",Weights,Nodes\n0,1.5,-0.5\n1,0.125,0.25\n2,2,0.75\n",
        np.array(RULE),
        np.array(RULE).T,
        np.array(RULE, ">f4").T,
    ],
)
def test_one_rule_however_it_is_saved(read, content):
    assert read(content) == RULE


def test_zeros_are_one_column_or_a_named_one(read):
    for content in "1\n2\n", "root,slope\n1,5\n2,6\n", np.array([1.0, 2.0]):
        assert read(content, ["root"]) == [[1, 2]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("node,weight\n", "no rows"),
        ("1,2\n3\n", "line 2 has 1 field"),
        ("1,2\n3,n/a\n", "line 2 has 'n/a'"),
        ("x,w\n1,oops\n3,4\n", "line 2 has 'oops'"),
        ("n/a,2\n3,4\n", "line 1 has 'n/a'"),
        ("#NUM!,2\n3,4\n", "line 1 has '#NUM!'"),
        ("0.5 m,2\n3,4\n", "line 1 has"),
        ("about 0.577350,1\n3,4\n", "line 1 has 'about'"),
        ("x,w\nabout 0.5,1.5\n3,4\n", "line 2 has 'about'"),
        ("0,1,2\n", "no header names node and weight"),
        ("node,log_weight\n1,2\n", "header"),
        ("angle,weight\n1,2\n", "header"),
        (PLAIN.encode("utf-16-le"), "byte-order mark"),
        (b"\x93NUMPY", "cannot read"),
        (np.ones((3, 3)), r"shape is \(3, 3\)"),
        (np.ones((3, 2), complex), "real numbers"),
        (np.array([[None, None]]), "pickle"),
    ],
)
def test_what_is_unclear_is_refused(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)
