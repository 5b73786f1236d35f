"""The station study's charts."""

from pmpxl.studies.kit import charts
from pmpxl.studies.kit.book import Book


def probability_plot(book: Book) -> charts.Scatter:
    """The record and the adopted fit."""
    plot, names = charts.Scatter(book, charts.RETURN_PERIOD_AXIS, charts.DEPTH_AXIS), book.names
    plot.points(names["plot_observed"], names["plot_observed_x"], names["plot_observed_y"])
    plot.line(names["plot_adopted"], names["plot_adopted_x"], names["plot_adopted_y"])
    return plot


def comparison(book: Book) -> charts.Scatter:
    plot, names = probability_plot(book), book.names
    plot.line("GEV, shape estimated", names["plot_free_x"], names["plot_free_y"], 1, dashed=True)
    plot.line("Gumbel", names["plot_gumbel_x"], names["plot_gumbel_y"], 2, dashed=True)
    plot.line("95% prediction limits", names["plot_observed_x"], names["plot_lower"], 5, dashed=True)
    plot.line("Upper", names["plot_observed_x"], names["plot_upper"], 5, dashed=True, in_legend=False)
    return plot


def time_series(book: Book) -> charts.Scatter:
    plot = charts.Scatter(book, charts.axis("Year, or position in the record", num_format="0"), charts.DEPTH_AXIS)
    plot.points(book.names["plot_observed"], book.names["plot_time_x"], book.names["plot_time_y"])
    return plot
