"""The programs that compute the worksheet functions."""
