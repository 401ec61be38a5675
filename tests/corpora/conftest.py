import pytest

import kgrammar as kg


@pytest.fixture
def read(tmp_path):
    """``read(text or bytes, **options)``: the sentences of a file called in.txt that holds it."""

    def read(content, **options):
        path = tmp_path / "in.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return kg.read(path, **options)

    return read
