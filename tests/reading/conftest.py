import pytest

import chebball


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file."""

    def read_contents(contents, name="balls.txt", **options):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return chebball.read(path, **options)

    return read_contents


@pytest.fixture
def refusal(read):
    """The message with which a file is refused. It is one line, and names the file."""

    def message(contents, **options):
        with pytest.raises(chebball.InputError) as caught:
            read(contents, **options)
        text = str(caught.value)
        assert "balls.txt" in text
        assert "\n" not in text
        return text

    return message
