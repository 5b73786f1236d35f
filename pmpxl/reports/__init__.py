"""What is made from a computed study: reports, maps and storm files. Nothing here computes a design value."""
