"""A quick share of the random histories."""

from collections import Counter

from tests.store.histories import play


def test_histories_in_a_folder_end_right_or_refused(tmp_path):
    counts = sum((play(seed, tmp_path) for seed in range(8)), Counter())
    assert counts["histories ending right"] >= 4
    assert counts["readings refused"] >= 10


def test_a_history_on_s3_ends_right_or_refused(s3):
    assert play(1, "s3://studies", steps=1)["readings right"]
