"""The files that go with a rain record: positions, weights, storms, outlines, grids, published depths, patterns."""
