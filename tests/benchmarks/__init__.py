"""Speed, as ratios to a peer in one run, and the coverage of intervals: `python -m tests.benchmarks.NAME`."""

import timeit

from pmpxl.core import memo


def seconds(work, repeat=5):
    """The best of several runs, with nothing remembered between them."""
    return min(timeit.repeat(work, setup=memo.forget, number=1, repeat=repeat))


def compare(what, ours, peer, peer_name):
    ratio = f"{peer / ours:,.1f} times faster" if ours < peer else f"{ours / peer:,.2f} times as long"
    print(f"{what}: {ours * 1000:,.2f} ms; {peer_name}: {peer * 1000:,.1f} ms; {ratio}")
