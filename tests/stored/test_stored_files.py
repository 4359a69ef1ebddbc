"""What users stored with a release opens whole in every later one."""

from pathlib import Path

HERE = Path(__file__).parent


def test_a_scheme_of_format_1(interpret):
    outcome = interpret(["check", str(HERE / "format_1.scheme")])
    assert (outcome.status, outcome.err) == (0, ""), outcome.out
    assert "14 'expect' lines held" in outcome.out


def test_a_witness_of_format_1(interpret):
    readings = interpret(["compare", "saturn_B", str(HERE / "format_1.tsv"), "--format", "json"]).json["readings"]
    assert [reading["verdict"] for reading in readings] == ["agrees"] * 11 + ["lost"]
