import pytest

import cg_teach as ct


@pytest.fixture
def read(tmp_path):
    def read(content, file="matrix.dat", **options):
        path = tmp_path / file
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ct.read_matrix(path, **options)

    return read
