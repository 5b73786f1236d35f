"""Fitting a distribution to a record: the models, each estimator, confidence limits and fit quality."""
