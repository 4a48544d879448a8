"""Which Python goes into the zip for Windows. tests/windows uses the zip itself."""

import hashlib

import pytest
from click.testing import CliRunner

from windows import build

NOT_A_PYTHON = build.zipped({"python.exe": b"MZ"})


@pytest.fixture
def download(tmp_path, monkeypatch):
    (path := tmp_path / "python.zip").write_bytes(NOT_A_PYTHON)
    monkeypatch.setattr(build, "PYTHON_URL", path.as_uri())
    return path


def refusal(folder, *arguments):
    result = CliRunner().invoke(build.build, ["-o", str(folder / "pmxl.zip"), *map(str, arguments)])
    assert result.exit_code == 1 and not (folder / "pmxl.zip").exists()
    return result.stderr


def test_a_download_gets_past_the_check_only_with_the_pinned_hash(download, monkeypatch):
    assert "does not have the SHA-256" in refusal(download.parent)
    monkeypatch.setattr(build, "PYTHON_SHA256", hashlib.sha256(NOT_A_PYTHON).hexdigest())
    assert "not an embeddable Python" in refusal(download.parent)


def test_a_failed_download_names_the_way_round(download):
    download.unlink()
    assert "--python-zip" in refusal(download.parent)


def test_a_local_python_that_is_not_the_pinned_one_gets_a_warning(download):
    assert "only if you trust it" in refusal(download.parent, "--python-zip", download)
