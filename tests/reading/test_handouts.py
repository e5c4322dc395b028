"""The files that courses hand out are read, or their format is named with the way out."""

import gzip
import io
import subprocess
import sys
import tarfile
import zipfile
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
from scipy import sparse

import cg_teach as ct
from cg_teach._reading import limits
from tests.reading.test_read_matrix import dense, saved

A, B = [[2, 1], [1, 3]], [1, 0]
A3 = [[4, 1, 0], [1, 3, 0], [0, 0, 2]]
TRIPLETS = "1 1 2\n2 1 1\n1 2 1\n2 2 3\n"
VECTOR = "%%MatrixMarket vector {} real general\n"


def octave(name, kind, body, **size):
    comments = {"name": name, "type": kind, **size}
    return "".join(f"# {key}: {value}\n" for key, value in comments.items()) + body + "\n\n\n"


OCTAVE_A = octave("A", "matrix", " 2 1\n 1 3", rows=2, columns=2)
OCTAVE_B = octave("b", "matrix", " 1\n 0", rows=2, columns=1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((f"{size}\n2 1\n1 3\n", A) for size in ["2", "2 2", "Matrix\n2  % unknowns\n"]),
        *((f"{size}\n4,1,0\n1,3,0\n0,0,2", A3) for size in ["3", "3 3", "3,3", "3,,"]),
        ("2 1\n1\n0\n", B),
        ("3\n1 0 5\n", [1, 0, 5]),
        ("2\n1\n0\n", [2, 1, 0]),
        ("2 2\n2 5\n", [[2, 2], [2, 5]]),
        ("3 3 3\n1 1 4\n2 2 3\n", [[3, 3, 3], [1, 1, 4], [2, 2, 3]]),
        ("[2 2; 2 1; 1 3]", [[2, 2], [2, 1], [1, 3]]),
        *((size + TRIPLETS, A) for size in ["", "i j value\n", "2\n", "2 2\n", "2 4\n", "2 2 4\n"]),
        ("row,col,value\n0,0,2\n0,1,1\n1,0,1\n1,1,3\n", A),
        ("1.0e0 1.0e0 2\n2.0e0 1.0e0 1\n1.0e0 2.0e0 1\n2.0e0 2.0e0 3", A),
        (TRIPLETS.replace("3", "1/3"), [[2, 1], [1, Fraction(1, 3)]]),
        ("1 1 4\n1 2 5\n2 1 6\n3 1 7", [[1, 1, 4], [1, 2, 5], [2, 1, 6], [3, 1, 7]]),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 1\n2 2 3\n", A),
        *((VECTOR.format("array") + f"{size}\n1\n0\n", B) for size in ["2", "2 1"]),
        *((VECTOR.format("coordinate") + f"{size}\n1 1\n2 0\n", B) for size in ["2", "2 2", "2 1"]),
        (VECTOR.format("coordinate") + "2\n0 1\n1 0\n", B),
        (VECTOR.format("coordinate") + "3 1\n2 7\n", [0, 7, 0]),
        ("# Created by Octave 9.2.0\n" + OCTAVE_A, A),
        (octave("n", "scalar", "2") + OCTAVE_A + octave("s", "string", "beam 7", length=6), A),
        (octave("A", "sparse matrix", TRIPLETS, nnz=4, rows=2, columns=2), A),
        (octave("D", "diagonal matrix", "2\n3", rows=2, columns=2), [[2, 0], [0, 3]]),
        ("# name: beam\n# type: stiffness matrix\n2 1\n1 3", A),
        ("n = 2;\nA = [2 1; 1 3];", A),
        (r"\begin{pmatrix} 1\,500 & -\,1 \\ 0.000\,5 & 3\; \end{pmatrix}", [[1500, -1], [5e-4, 3]]),
        (r"\begin{pmatrix} 1\,000 \\ 2\,500 \end{pmatrix}", [1000, 2500]),
    ],
)
def test_a_file_and_its_pasted_text_give_the_same_array(read, text, expected):
    assert dense(read(text)).tolist() == ct.parse_matrix(text).tolist() == expected


@pytest.mark.parametrize(
    "text",
    [
        OCTAVE_A + OCTAVE_B,
        OCTAVE_B + OCTAVE_A + octave("t", "double_range", "# base, limit, increment\n1 5 1"),
        "A = [2 1; 1 3];\nb = [1; 0];\n",
        "A = [2 1; 1 3]; b = [1 0]';",
        "A =\n\n   2   1\n   1   3\n\nb =\n\n   1\n   0\n",
        "import numpy as np\nA = np.array([[2, 1], [1, 3]])\nb = np.array([1, 0])",
        "2 1 | 1\n1 3 | 0\n",
        "2,1|1\n1,3|0\n",
        "2\n2\t1\t|\t1\n1\t3\t|\t0\n",
        "[2 1 | 1; 1 3 | 0]",
        "[[2, 1 | 1], [1, 3 | 0]]",
    ],
)
def test_several_arrays_are_listed_and_picked_by_name(read, text):
    with pytest.raises(ValueError, match=r"Choose from (?=.*'A')(?=.*'b').* with name="):
        read(text)
    assert (read(text, name="A").tolist(), ct.parse_matrix(text, name="b").tolist()) == (A, B)
    with pytest.raises(ValueError, match="no array 'K'"):
        read(text, name="K")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (rf"\begin{{pmatrix}} 4{gap}1 \\ 1{gap}3 \end{{pmatrix}}", "Put & between entries")
            for gap in [" ", "~", r"\ ", r"\;", r"\,", r"\!", r"\quad ", r"\phantom{-}", r"\ -"]
        ),
        (r"\begin{pmatrix} 200\,100 \\ 100\,300 \end{pmatrix}", "one cell"),
        (r"\begin{pmatrix} 4 & 1 \ 1 & 3 \end{pmatrix}", "between rows"),
        (r"\begin{pmatrix} \frac{1}{2}3 \\ 1 \end{pmatrix}", "one cell"),
        *(
            (octave("x", kind, body), f"line 2.*'{kind}'.*-v7")
            for kind, body in [
                ("range", "# base, limit, increment\n1 5 1"),
                ("double_range", "# base, limit, increment\n1 5 1"),
                ("permutation matrix", "# size: 2\n# orient: c\n2\n1"),
                ("int32 matrix", "# ndims: 2\n 2 1\n 1\n 0"),
                ("matrix", "# ndims: 3\n 1 1 2\n 1\n 0"),
            ]
        ),
        (OCTAVE_A.replace(" 1 3", ""), "cut short"),
        (OCTAVE_A * 2, "several variables are called 'A'"),
        (octave("A", "sparse matrix", TRIPLETS, nnz=5, rows=2, columns=2), "cut short"),
        (octave("A", "sparse matrix", "1 1 1", nnz=1, rows=10**9, columns=10**9), "declares"),
        ("A = [2 1; 1 3]\nb = [1 0]\nA(1, 1) = 5", "outside"),
        ("A = [2 1; 1 3]\nA = [1 0; 0 1]", "outside"),
        ("2\n1 3\n", "line 1: '2' may be a size.*two readings"),
        ("3 2\n1 2\n3 4\n5 6\n", "two readings"),
        ("3\n1 1 4\n2 2 3\n3 3 5\n", "two readings"),
        ("3\n2 1\n1 3\n", "row 2 has length 2.*If row 1 is a size"),
        ("2\n2 1\n1 3\n\n1\n0", "If row 1 is a size"),
        (str(sparse.csr_array(A)), "SciPy prints a sparse matrix"),
        ("1 1\n1\n", "row 2 has length 1"),
        (TRIPLETS + "2 2 1\n", "line 5.*i j value.*repeats"),
        (VECTOR.format("array") + "3\n1\n0\n", "calls for 3 entries"),
        (VECTOR.format("coordinate") + "3 2\n0 1\n2 1\n", "line 3.*count from 1"),
        (VECTOR.format("array") + "two\n", "expected the length"),
    ],
)
def test_what_is_not_read_is_refused_by_name(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("kind", ["RUA", "RSA", "rsa"])
def test_harwell_boeing_is_named(read, kind):
    scipy.io.hb_write(file := io.StringIO(), sparse.csc_array(np.array(A3, dtype=float)))
    with pytest.raises(ValueError, match=r"Harwell-Boeing.*Matrix Market"):
        read(file.getvalue().replace("RUA", kind))


def test_a_system_that_resembles_labels_or_triplets_is_still_a_system():
    assert ct.parse_matrix("1 2 | 7\n2 5 | 8", name="A").tolist() == [[1, 2], [2, 5]]
    assert ct.parse_matrix("2 1 1\n1 2 1\n1 1 2\n2 2 4", name="b").tolist() == [2, 2, 4]


def test_triplets_of_a_large_matrix_stay_sparse(read):
    entries = ct.problems.poisson(8).A.tocoo()
    result = read(saved(np.savetxt, np.c_[entries.row, entries.col, entries.data]))
    assert sparse.issparse(result)
    assert (result != entries).nnz == 0


def tar(files):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as archive:
        for path, content in files.items():
            member = tarfile.TarInfo(path)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return file.getvalue()


@pytest.mark.parametrize("pack", [tar, zipped])
def test_archives_are_read_in_memory(read, pack, tmp_path, monkeypatch):
    matrix = saved(scipy.io.mmwrite, sparse.coo_array(A))
    collection = pack({"k/k_b.mtx": saved(scipy.io.mmwrite, np.c_[B]), "k/k.mtx": matrix})
    assert dense(read(collection)).tolist() == A
    assert read(collection, name="k_b.mtx").tolist() == B
    assert dense(read(pack({"../A.gz": gzip.compress(matrix), "._A": b"\0"}))).tolist() == A
    assert read(pack({"both.txt": (OCTAVE_A + OCTAVE_B).encode()}), name="b").tolist() == B
    assert [file.name for file in tmp_path.iterdir()] == ["matrix.dat"]

    monkeypatch.setattr(limits, "MAX_BYTES", 20_000)
    for content, message in [
        (pack({"A.txt": b"1", "b.txt": b"1"}), "several files. Choose from 'A.txt', 'b.txt'"),
        (pack({"k/k.mtx": matrix[:-6]}), "matrix.dat: k.mtx: line"),
        (pack({"inner": collection}), "unpack it"),
        (pack({"A.txt": b"0 " * 50_000}), "unpacks to more than"),
        (collection[:-30], "damaged"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(content)


def test_text_needs_numpy_alone():
    code = (
        "import sys; sys.modules['scipy'] = None; import cg_teach as ct\n"
        f"for text in '[2 1; 1 3]', '2,1\\n1,3', {TRIPLETS!r}:\n"
        "    print(ct.parse_matrix(text).tolist())"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert output.splitlines() == ["[[2.0, 1.0], [1.0, 3.0]]"] * 3
