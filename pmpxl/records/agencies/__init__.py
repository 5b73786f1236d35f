"""What is peculiar to each agency's files. The general reader does the rest."""
