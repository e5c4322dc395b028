import gzip
import io
import pickle
import zipfile

import numpy as np
import pytest
import scipy.io
from scipy import sparse

import cg_teach as ct
from cg_teach._reading import limits

A = np.array([[4, -1, 0], [-1, 3.5, 2], [0, 2, 5]])
LOPSIDED = np.triu(A)
GENERAL = "%%MatrixMarket matrix coordinate real general\n"
SYMMETRIC = GENERAL.replace("general", "symmetric")
DENSE = "%%MatrixMarket matrix array real symmetric\n"


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def dense(matrix):
    return matrix.toarray() if sparse.issparse(matrix) else matrix


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, end):
    text = "Größe;;\n\n;é;b;c\né;4;-1;0\nb;-1;3,5;2\nc;0;2;5\n\n".replace("\n", end)
    assert (read(text.encode(encoding), "A.CSV") == A).all()
    market = f"{SYMMETRIC}% Größe\n\n2 2 2\n1 1 1.5D+01\n\n2 1 +3 ".replace("\n", end)
    assert dense(read(market.encode(encoding), "A.MTX")).tolist() == [[15, 3], [3, 0]]


def test_a_dash_in_a_code_page_is_a_minus_or_an_error_but_never_a_title(read):
    assert read("–1\n2\n3".encode("cp1252")).tolist() == [-1, 2, 3]
    with pytest.raises(ValueError, match="line 1"):
        read("–1\n2\n3".encode("mac-roman"))


@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize(
    ("matrix", "symmetry"),
    [(A, "symmetric"), (LOPSIDED, "general"), (LOPSIDED - LOPSIDED.T, "skew-symmetric")],
)
def test_matrix_market_as_scipy_writes_it(read, form, matrix, symmetry):
    content = saved(scipy.io.mmwrite, form(matrix), symmetry=symmetry)
    for result in (read(content), read(gzip.compress(content), "A.mtx.GZ")):
        assert sparse.issparse(result) == (form is sparse.coo_array)
        assert (dense(result) == matrix).all()


def test_real_matrices_agree_with_scipy(matrices):
    files = sorted(matrices.glob("*.mtx"))
    assert files
    for file in files:
        assert (ct.read_matrix(file) != scipy.io.mmread(file, spmatrix=False)).nnz == 0


def test_pattern_entries_are_ones_and_a_sparse_column_is_a_vector(read):
    assert read(GENERAL.replace("real", "pattern") + "3 1 1\n2 1\n").tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GENERAL + "2 2 3\n1 1 1\n2 2 3\n", "line 2 calls for 3 entries.*has 2"),
        (GENERAL + "2 2 1\n1 1 1\n2 2 3\n", "line 2 calls for 1 entries.*has 2"),
        (DENSE + "2 2\n1\n2\n", "calls for 3 entries"),
        (GENERAL + "2 2 2\n1 1 1\n2 2 3.2e", "line 4.*'3.2e'"),
        (GENERAL + "2 2 2\n1 1 1\n2 2", "line 4.*cut short"),
        (GENERAL + "2 2 1\n1 1 1 7\n", "line 3.*has 4"),
        (GENERAL + "2 2 1\n1 1 1,5\n", "line 3.*decimal point"),
        (GENERAL + "2 2 1\n1 1 nan\n", "line 3.*finite"),
        (GENERAL + "2 2 1\n0 0 1\n", "line 3.*count from 1"),
        (GENERAL + "2 2 1\n1 3 1\n", "line 3.*not in a 2 × 2"),
        (GENERAL + "2 2 2\n1 1 1\n1 1 3\n", "line 4.*repeats"),
        (SYMMETRIC + "2 2 2\n1 2 1\n%\n2 1 1\n", "line 5.*one triangle"),
        (DENSE + "2 3\n1\n2\n3\n", "cannot be symmetric"),
        (DENSE + "0 0\n", "empty"),
        (GENERAL, "rows, columns and entries"),
        (GENERAL.replace("real", "complex") + "1 1 1\n1 1 1 2\n", "real-valued"),
        ("3 3 2\n1 1 4\n2 2 3\n", "line 1.*%%MatrixMarket"),
        (GENERAL + f"{10**12} {10**12} 1\n1 1 1\n", "declares.*keep='scalars'"),
        (GENERAL + f"9 9 {10**12}\n1 1 1\n", "declares"),
        (DENSE + "100000 100000\n1\n", "declares"),
    ],
)
def test_broken_matrix_market(read, content, message):
    with pytest.raises(ValueError, match=f"^A.mtx: .*{message}"):
        read(content, "A.mtx")


@pytest.mark.parametrize(
    "content",
    [
        saved(scipy.io.mmwrite, sparse.coo_array(A / 7), precision=9)[:-1],
        gzip.compress(b"4 1\n1 3\n"),
        saved(np.save, A),
        saved(sparse.save_npz, sparse.csr_array(A)),
    ],
    ids=["mtx", "gz", "npy", "npz"],
)
def test_a_file_cut_anywhere_is_refused(read, content):
    assert read(content).ndim == 2
    for length in range(20, len(content)):
        with pytest.raises(ValueError, match=r"^matrix\.dat: "):
            read(content[:length])


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
def test_sparse_npz_stays_sparse(read, layout):
    result = read(saved(sparse.save_npz, sparse.csr_array(LOPSIDED).asformat(layout)))
    assert isinstance(result, sparse.csr_array)
    assert (dense(result) == LOPSIDED).all()


def test_a_large_sparse_matrix_is_not_made_dense(read):
    result = read(SYMMETRIC + "1000000 1000000 1\n2 1 5\n")
    assert (result.shape, result.nnz) == ((10**6, 10**6), 2)


def test_numpy_files(read):
    assert (read(saved(np.save, np.asfortranarray(LOPSIDED, dtype=">f4"))) == LOPSIDED).all()
    assert (read(saved(np.savez_compressed, A)) == A).all()
    assert read(saved(np.savez, A=A, b=[[1], [2]]), name="b").tolist() == [1, 2]


def npy_declaring(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


def sparse_npz(**changes):
    parts = {"format": "csr", "shape": (2, 2), "data": [1.0], "indices": [0], "indptr": [0, 1, 1]}
    return saved(np.savez, **parts | changes)


def workbook(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/workbook.xml", "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, A * 1j), "real-valued"),
        (saved(np.save, np.ones((2, 2, 2))), r"shape is \(2, 2, 2\)"),
        (saved(np.save, ["4", "1"]), "not numbers"),
        (saved(np.save, [[1, np.nan], [0, 1]]), r"\[0, 1\] is NaN"),
        (saved(np.save, A) * 2, "more data follows"),
        (npy_declaring((10**6, 10**6)), "declares more than"),
        (saved(np.savez, A=A, b=A[0]), "several arrays.*'A', 'b'"),
        (sparse_npz(indices=[7]), "damaged"),
        (sparse_npz(indptr=[0, 9, 0]), "damaged"),
        (sparse_npz(data=[np.inf]), "infinite"),
        (sparse_npz(shape=(2, 10**12)), "declares"),
        (saved(workbook), "CSV"),
        (b"MATLAB 7.0 MAT-file, HDF5 schema".ljust(124) + b"\0\2IM", "-v7"),
        (b"", "no numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_binary_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_nothing_is_unpickled(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "unpickled"), "w")

    trap = np.array([Trap()])
    files = saved(np.save, trap), saved(np.savez, trap), sparse_npz(data=trap), pickle.dumps(trap)
    for content in files:
        with pytest.raises(ValueError, match=r"(?i)pickle"):
            read(content)
    assert not (tmp_path / "unpickled").exists()


def test_mat_files(read):
    problem = {"name": "x", "A": sparse.csc_array(LOPSIDED), "b": A[:, :1], "id": 7}
    collection = saved(scipy.io.savemat, {"Problem": problem}, do_compression=True)
    assert (read(collection).toarray() == LOPSIDED).all()
    assert read(collection, name="Problem.b").tolist() == [4, -1, 0]
    assert (read(saved(scipy.io.savemat, {"K": A, "n": 3}, format="4"), "K.MAT") == A).all()
    assert read("4 1\n1 3\n", "ascii.mat").tolist() == [[4, 1], [1, 3]]


def test_refused_mat_files(read):
    with pytest.raises(ValueError, match=r"several arrays.*'A', 'b'"):
        read(saved(scipy.io.savemat, {"A": A, "b": A[0]}))
    with pytest.raises(ValueError, match="real-valued"):
        read(saved(scipy.io.savemat, {"A": 1j * A}))
    content = saved(scipy.io.savemat, {"A": A})
    with pytest.raises(ValueError, match="cut short"):
        read(content[:-8])
    with pytest.raises(ValueError, match="damaged"):  # An unknown data type crashes SciPy 1.17.
        read(content[:176] + b"\xc8" + content[177:])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"0 " * 50_000, "is larger than"),
        (gzip.compress(b"0 " * 50_000), "unpacks to"),
        (saved(np.savez_compressed, np.zeros((100, 100))), "unpacks to"),
        (saved(scipy.io.savemat, {"A": np.zeros((100, 100))}, do_compression=True), "unpacks to"),
        (b"0," * 1000, "limited to 500 entries.*Matrix Market"),
    ],
    ids=["plain", "gz", "npz", "mat", "csv"],
)
def test_size_limits_name_the_way_out(read, monkeypatch, content, message):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    monkeypatch.setattr(limits, "MAX_TEXT_ENTRIES", 500)
    with pytest.raises(ValueError, match=message):
        read(content)
