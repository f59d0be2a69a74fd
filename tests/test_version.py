from irp.version import source_digest


def test_the_digest_follows_the_code_but_not_line_endings_or_a_wheels_dashboard(tmp_path):
    (source := tmp_path / "a.py").write_bytes(b"x = 1\n")
    first = source_digest(tmp_path)
    source.write_bytes(b"x = 1\r\n")
    (tmp_path / "dashboard").mkdir()
    (tmp_path / "dashboard" / "app.py").write_text("y = 2")
    assert source_digest(tmp_path) == first
    source.write_bytes(b"x = 2\n")
    assert source_digest(tmp_path) != first
