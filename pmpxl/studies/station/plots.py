"""The station study's charts."""

from pmpxl.studies.kit import charts
from pmpxl.studies.kit.book import Book


def probability_plot(book: Book) -> charts.Scatter:
    """The record and the adopted fit."""
    plot, names = charts.Scatter(book, charts.RETURN_PERIOD_AXIS, charts.DEPTH_AXIS), book.names
    plot.points(names["plot_observed"], names["plot_observed_x"], names["plot_observed_y"])
    plot.line(names["plot_adopted"], names["plot_adopted_x"], names["plot_adopted_y"])
    return plot
